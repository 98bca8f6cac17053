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
    private static final long FIRST_CHECK_NANOS = MILLISECONDS.toNanos(5);
    private static final long LAST_CHECK_NANOS = SECONDS.toNanos(1);

    final Cells<K> cells = new Cells<>();

    /** The timer's last delay, if it is checking. Guarded by the merge lock. */
    private long checkNanos = WeakTimer.STOP;

    MapGlobal(MergePolicy policy) {
        super(policy);
    }

    long add(K key, long amount) {
        requireNonNull(key, "key");
        lock();
        try {
            cells.purgeIfDue();
            return cells.add(cells.findOrCreate(key), amount);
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
            cells.purgeIfDue();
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
            startChecking();
            cells.clear();
            return counts;
        } finally {
            unlock();
        }
    }

    private void startChecking() {
        if (checkNanos == WeakTimer.STOP && anyView(MapView::hasRetiredTable)) {
            timer().schedule(this, FIRST_CHECK_NANOS, MapGlobal::check);
            checkNanos = FIRST_CHECK_NANOS;
        }
    }

    /** Runs on the timer's thread, ever more rarely, until no retired table is left. */
    private long check() {
        if (!tryLock()) {
            return FIRST_CHECK_NANOS;
        }
        try {
            forEachView(MapView::renewTableIfCollected);
            boolean waiting = anyView(MapView::hasRetiredTable);
            checkNanos = waiting ? Math.min(2 * checkNanos, LAST_CHECK_NANOS) : WeakTimer.STOP;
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
