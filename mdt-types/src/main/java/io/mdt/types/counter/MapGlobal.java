package io.mdt.types.counter;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.GlobalView;
import io.mdt.core.internal.WeakTimer;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The global view of a counter map. After a reset, it looks after the tables that idle views have not let go of. */
final class MapGlobal<K> extends GlobalView<MapView<K>> {
    private static final long FIRST_CHECK_NANOS = MILLISECONDS.toNanos(15);

    /** The checks wait for a garbage collection, which an idle JVM may never run, so they must soon cost nothing. */
    private static final int CHECK_GROWTH = 4;

    /** A table that is retired now does not wait for a check that is further off than this. */
    private static final long NEAR_CHECK_NANOS = SECONDS.toNanos(1);

    final Cells<K> cells = new Cells<>();

    /** The timer's last delay, if it is checking. Guarded by the merge lock. */
    private long checkNanos = WeakTimer.STOP;

    /** Counts the series of checks, of which only the latest goes on. Guarded by the merge lock. */
    private int series;

    MapGlobal(MergePolicy policy) {
        super(policy);
    }

    long add(K key, long amount) {
        requireNonNull(key, "key");
        lock();
        try {
            long count = cells.add(cells.findOrCreate(key), amount);
            purgeIfDue();
            return count;
        } finally {
            unlock();
        }
    }

    /** The lock makes a merge appear whole across keys, and keeps pending updates from being counted twice. */
    long strongCount(K key, @Nullable MapView<K> view) {
        requireNonNull(key, "key");
        lock();
        try {
            return cells.count(key) + (view == null ? 0 : view.pendingFor(key));
        } finally {
            unlock();
        }
    }

    Map<K, Long> snapshot() {
        lock();
        try {
            mergeAllLocked();
            return cells.copy();
        } finally {
            unlock();
        }
    }

    /** All that can fail comes before the counts are cleared. */
    Map<K, Long> snapshotThenReset() {
        lock();
        try {
            mergeAllLocked();
            Map<K, Long> counts = cells.copy();
            forEachView(MapView::retireTable);
            cells.clear();
            return counts;
        } finally {
            unlock();
        }
    }

    /** Follows each change of the counts, and does not throw. The merge lock is held. */
    void purgeIfDue() {
        try {
            if (cells.purgeIfDue()) {
                forEachView(MapView::forgetIfTooManyKeys);
            }
        } catch (VirtualMachineError lack) {
            // Even linking a lambda allocates. Each view looks at its size again when it is next merged.
        }
    }

    /** Has the timer renew each retired table once it is collected. The merge lock is held. */
    void startChecking() {
        if (checkNanos == WeakTimer.STOP || checkNanos > NEAR_CHECK_NANOS) {
            int next = series + 1;
            timer().schedule(this, FIRST_CHECK_NANOS, map -> map.check(next));
            series = next;
            checkNanos = FIRST_CHECK_NANOS;
        }
    }

    /** Runs on the timer's thread, ever more rarely, until no retired table is left. */
    private long check(int ofSeries) {
        if (!tryLock()) {
            return FIRST_CHECK_NANOS;
        }
        try {
            if (ofSeries != series) {
                return WeakTimer.STOP;
            }
            forEachView(MapView::renewTableIfCollected);
            checkNanos = anyView(MapView::hasRetiredTable) ? CHECK_GROWTH * checkNanos : WeakTimer.STOP;
            return checkNanos;
        } finally {
            unlock();
        }
    }

    @Override
    protected MapView<K> createView(@Nullable Thread thread) {
        return new MapView<>(this, thread);
    }
}
