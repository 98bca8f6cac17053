package io.mdt.types.value;

import io.mdt.core.internal.AbstractView;
import org.jspecify.annotations.Nullable;

/**
 * The local view of statistics. It records in the guard, because a merge must clear its extremes: after a reset of the
 * global view, old ones would come back with the next merge.
 */
final class StatsView extends AbstractView implements LongStats.View {
    private final StatsGlobal global;

    // The pending values. The owner uses these in the guard, and mergers exclude it.
    private long count;
    private long sum;
    private long min = Long.MAX_VALUE;
    private long max = Long.MIN_VALUE;

    // A cache line between those and the next object.
    long after1, after2, after3, after4, after5, after6, after7;

    StatsView(StatsGlobal global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    @Override
    public void weakRecord(long value) {
        checkOpen();
        recordInOpenView(value);
    }

    void recordInOpenView(long value) {
        enterGuard();
        recordAndLeaveGuard(value);
    }

    void recordAndLeaveGuard(long value) {
        count++;
        sum += value;
        min = Math.min(min, value);
        max = Math.max(max, value);
        countAndLeaveGuard();
    }

    @Override
    protected void publishPending() {
        if (unmergedUpdates() == 0) {
            return;
        }
        excludeOwner();
        try {
            global.add(count, sum, min, max);
            count = 0;
            sum = 0;
            min = Long.MAX_VALUE;
            max = Long.MIN_VALUE;
        } finally {
            admitOwner();
        }
    }

    /** Statistics have no weak reads, so they keep no snapshot. */
    @Override
    protected void takeSnapshot() {}
}
