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
 * LongStats sizes = LongStats.create();
 * sizes.weakRecord(512);
 * double mean = sizes.snapshot().getAverage();
 * }</pre>
 *
 * <p>Exact reads are <em>consistent</em>: one that holds a value holds every value whose recording happened before.
 * Virtual threads borrow a few shared views under every policy, unless they have asked for {@link #local()}.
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

    /** Records a value in the calling thread's view. It allocates nothing, costs one fence, and waits for no read. */
    public void weakRecord(long value) {
        global.update(global.viewForUpdates(), StatsView::record, value);
    }

    /** Returns the exact statistics: a copy of the global view after {@link #mergeAll()}. */
    public LongSummaryStatistics snapshot() {
        return global.readExactly(global::copy);
    }

    /**
     * Returns the exact statistics and empties the global view, extremes included, atomically: however threads race,
     * each value is in exactly one result.
     */
    public LongSummaryStatistics snapshotThenReset() {
        return global.readExactly(global::copyThenReset);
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
        return "LongStats[mergedCount=" + global.callLocked(global::copy).getCount() + "]";
    }

    /** A local view of {@link LongStats}. */
    public sealed interface View extends LocalView permits StatsView {
        /** Records a value in this view. */
        void weakRecord(long value);
    }
}
