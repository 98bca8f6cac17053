package io.mdt.runtime.internal;

import io.mdt.core.internal.Backoff;
import io.mdt.core.internal.Failures;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A lock for brief steps of producers and consumers, in which consumers give way. A consumer that finds it held stays
 * off its cache line for microseconds, so a producer makes many steps at uncontended speed, and the consumer then finds
 * a batch. It needs no memory, and keeps no queue: whoever has spun for long enough naps.
 */
public final class YieldingLock {
    private static final int CONSUMER_PAUSES = 4;
    private static final int PRODUCER_SPINS = 512;

    static {
        // Calls each atomic operation once now, since the first call takes memory, which a later holder may not have.
        AtomicReference<@Nullable Thread> first = new YieldingLock().holder;
        first.compareAndSet(null, null);
        first.lazySet(first.getAndSet(null));
    }

    /** Taken by compare-and-set and cleared with release, so each hold happens-before the next. */
    private final AtomicReference<@Nullable Thread> holder = new AtomicReference<>();

    /** Creates a lock that nobody holds. */
    public YieldingLock() {}

    /** Takes the lock for a producer, which spins to get it as soon as it is free. */
    public void lockFirst() {
        if (!holder.compareAndSet(null, Thread.currentThread())) {
            await(/* givingWay= */ false);
        }
    }

    /** Takes the lock for a consumer, which stays away for some microseconds each time it finds it held. */
    public void lock() {
        if (!holder.compareAndSet(null, Thread.currentThread())) {
            await(/* givingWay= */ true);
        }
    }

    /** Releases the lock, which the calling thread holds. */
    public void unlock() {
        holder.lazySet(null);
    }

    @SuppressWarnings("ReferenceEquality") // A thread may override equals.
    private void await(boolean givingWay) {
        if (holder.get() == Thread.currentThread()) {
            throw Failures.reentry();
        }
        int pauses = givingWay ? CONSUMER_PAUSES : PRODUCER_SPINS;
        int failures = 0;
        do {
            if (failures >= pauses) {
                Backoff.nap(this, failures - pauses);
            } else if (givingWay) {
                Backoff.pause(Integer.MAX_VALUE);
            } else {
                Thread.onSpinWait();
            }
            failures++;
        } while (holder.get() != null || !holder.compareAndSet(null, Thread.currentThread()));
    }
}
