package io.mdt.types.limit;

import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Bounds how many buckets have a cache at a time. A bucket has no thread that could drop its cache when it goes idle,
 * so with a limiter per client, the caches of all that were ever busy would pile up. A new one displaces the oldest
 * instead.
 */
final class CachingBuckets {
    static final int MOST = 64;

    private static final AtomicReferenceArray<@Nullable WeakReference<SharedBucket>> BUCKETS =
            new AtomicReferenceArray<>(MOST);
    private static final AtomicInteger ADMISSIONS = new AtomicInteger();

    private CachingBuckets() {}

    /** Returns whether a bucket may have a cache. It waits for no lock, so the caller may hold that bucket's lock. */
    static boolean tryAdmit(SharedBucket bucket) {
        int place = Math.floorMod(ADMISSIONS.getAndIncrement(), MOST);
        WeakReference<SharedBucket> former = BUCKETS.get(place);
        SharedBucket displaced = former == null ? null : former.get();
        return (displaced == null || displaced == bucket || displaced.tryStopCaching())
                && BUCKETS.compareAndSet(place, former, new WeakReference<>(bucket));
    }
}
