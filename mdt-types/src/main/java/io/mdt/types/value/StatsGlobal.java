package io.mdt.types.value;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.FlippingGlobal;
import java.util.LongSummaryStatistics;
import org.jspecify.annotations.Nullable;

/** The global view of statistics. */
final class StatsGlobal extends FlippingGlobal<StatsView> {
    // These are guarded by the merge lock.
    private long count;
    private long sum;
    private long min = Long.MAX_VALUE;
    private long max = Long.MIN_VALUE;

    StatsGlobal(MergePolicy policy) {
        super(policy, Trait.LENDS_TO_VIRTUAL_THREADS);
    }

    /** Adds a view's pending statistics. The merge lock is held. */
    void add(long moreCount, long moreSum, long otherMin, long otherMax) {
        min = Math.min(min, otherMin);
        max = Math.max(max, otherMax);
        count += moreCount;
        sum += moreSum;
    }

    /** The merge lock is held. */
    LongSummaryStatistics copy() {
        return new LongSummaryStatistics(count, min, max, sum);
    }

    /** The merge lock is held. */
    LongSummaryStatistics copyThenReset() {
        LongSummaryStatistics result = copy();
        count = 0;
        sum = 0;
        min = Long.MAX_VALUE;
        max = Long.MIN_VALUE;
        return result;
    }

    @Override
    protected StatsView createView(@Nullable Thread thread) {
        return new StatsView(this, thread);
    }
}
