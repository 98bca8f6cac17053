package io.mdt.types.value;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import java.util.LongSummaryStatistics;

/**
 * The count, sum, minimum and maximum of the values that threads record, in place of several adders or a {@code
 * LongSummaryStatistics} under a lock. The four always describe the same values. The sum wraps as {@code long} does.
 *
 * <pre>{@code
 * LongStats sizes = LongStats.create(MergePolicy.manual().withSharedViews());
 * sizes.weakRecord(512);
 * double mean = sizes.snapshot().getAverage();
 * }</pre>
 *
 * @see <a href="{@docRoot}/io.mdt.types/module-summary.html">What weak, strong and exact mean</a>
 */
public final class LongStats implements Mergeable<LongStats.View> {
    private final StatsGlobal global;

    private LongStats(MergePolicy policy) {
        this.global = new StatsGlobal(policy);
    }

    /** Returns new statistics that merge only when asked to. */
    public static LongStats create() {
        return create(MergePolicy.manual());
    }

    /** Returns new statistics that merge by {@code policy}. */
    public static LongStats create(MergePolicy policy) {
        return new LongStats(policy);
    }

    /**
     * Records a value in the calling thread's view. It allocates nothing, and costs one fence. If it meets another
     * thread that is merging that view, it waits for the merge lock.
     */
    public void weakRecord(long value) {
        if (global.hasSharedViews()) {
            global.borrow().recordAndLeaveGuard(value);
        } else {
            global.local().recordInOpenView(value);
        }
    }

    /** Returns the exact statistics: a copy of the global view after {@link #mergeAll()}. */
    public LongSummaryStatistics snapshot() {
        global.mergeAll();
        return global.copy();
    }

    /**
     * Returns the exact statistics and empties the global view, extremes included, atomically: however threads race,
     * each value is in exactly one result.
     */
    public LongSummaryStatistics snapshotThenReset() {
        return global.snapshotThenReset();
    }

    @Override
    public View local() {
        return global.local();
    }

    @Override
    public View newView() {
        return global.newView();
    }

    @Override
    public boolean hasSharedViews() {
        return global.hasSharedViews();
    }

    @Override
    public void merge() {
        global.merge();
    }

    @Override
    public void mergeAll() {
        global.mergeAll();
    }

    /** Describes the global view, and merges nothing. */
    @Override
    public String toString() {
        return "LongStats[mergedCount=" + global.copy().getCount() + "]";
    }

    /** A local view of {@link LongStats}. */
    public sealed interface View extends LocalView permits StatsView {
        /** Records a value in this view. */
        void weakRecord(long value);
    }
}
