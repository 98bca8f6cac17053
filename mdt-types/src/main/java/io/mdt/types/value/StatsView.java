package io.mdt.types.value;

import io.mdt.core.internal.FlippingView;
import org.jspecify.annotations.Nullable;

/**
 * The local view of statistics. A merge clears its extremes, or after a reset of the global view old ones would come
 * back with the next merge.
 */
final class StatsView extends FlippingView implements LongStats.View {
    /** Unused slots at each end of {@link #pending}: a cache line, with the array's header or the next object's. */
    private static final int PADDING = 7;

    private static final int COUNT = 0;
    private static final int SUM = 1;
    private static final int MIN = 2;
    private static final int MAX = 3;
    private static final int FIGURES = 4;

    private final StatsGlobal global;

    /** The four figures for each parity. The extremes mean nothing while the count is zero. */
    private final long[] pending = new long[PADDING + 2 * FIGURES + PADDING];

    StatsView(StatsGlobal global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    @Override
    public void weakRecord(long value) {
        checkOpen();
        global.update(this, StatsView::record, value);
    }

    boolean record(long value) {
        int start = PADDING + FIGURES * beginStep();
        countUpdate();
        boolean first = pending[start + COUNT]++ == 0;
        pending[start + SUM] += value;
        if (first || value < pending[start + MIN]) {
            pending[start + MIN] = value;
        }
        if (first || value > pending[start + MAX]) {
            pending[start + MAX] = value;
        }
        return true;
    }

    @Override
    protected void publish(int parity) {
        int start = PADDING + FIGURES * parity;
        if (pending[start + COUNT] != 0) {
            global.add(pending[start + COUNT], pending[start + SUM], pending[start + MIN], pending[start + MAX]);
            pending[start + COUNT] = 0;
            pending[start + SUM] = 0;
        }
    }
}
