package io.mdt.types.value;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.GlobalView;
import java.util.LongSummaryStatistics;
import org.jspecify.annotations.Nullable;

/** The global view of statistics. */
final class StatsGlobal extends GlobalView<StatsView> {
    // These are guarded by the merge lock.
    private long count;
    private long sum;
    private long min = Long.MAX_VALUE;
    private long max = Long.MIN_VALUE;

    StatsGlobal(MergePolicy policy) {
        super(policy);
    }

    /** Adds a view's pending statistics. The merge lock is held. */
    void add(long moreCount, long moreSum, long otherMin, long otherMax) {
        count += moreCount;
        sum += moreSum;
        min = Math.min(min, otherMin);
        max = Math.max(max, otherMax);
    }

    LongSummaryStatistics copy() {
        lock();
        try {
            return new LongSummaryStatistics(count, min, max, sum);
        } finally {
            unlock();
        }
    }

    LongSummaryStatistics snapshotThenReset() {
        lock();
        try {
            mergeAllLocked();
            LongSummaryStatistics result = new LongSummaryStatistics(count, min, max, sum);
            count = 0;
            sum = 0;
            min = Long.MAX_VALUE;
            max = Long.MIN_VALUE;
            return result;
        } finally {
            unlock();
        }
    }

    @Override
    protected StatsView createView(@Nullable Thread thread) {
        return new StatsView(this, thread);
    }
}
