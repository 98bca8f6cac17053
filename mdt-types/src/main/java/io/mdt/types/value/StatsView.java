package io.mdt.types.value;

import io.mdt.core.internal.AbstractView;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The local view of statistics, which describes all values ever recorded through it. The running total is their count.
 *
 * <p>The sum and the extremes are kept twice, for even and for odd counts. An update writes the copy that is not
 * current and then publishes the count, so a merger never reads half of one, and never waits for a stalled owner.
 */
final class StatsView extends AbstractView implements LongStats.View {
    private static final VarHandle FIGURE = MethodHandles.arrayElementVarHandle(long[].class);

    /** Unused slots at each end of {@link #figures}: a cache line. */
    private static final int PADDING = 8;

    private static final int SUM = 0;
    private static final int MIN = 1;
    private static final int MAX = 2;
    private static final int COPY_LENGTH = 4;

    private final StatsGlobal global;

    /** The owner writes with release; mergers read with acquire. */
    private final long[] figures = new long[PADDING + 2 * COPY_LENGTH + PADDING];

    // The part that is in the global view. Guarded by the merge lock.
    private long mergedCount;
    private long mergedSum;

    private record Reading(long count, long sum, long min, long max) {}

    StatsView(StatsGlobal global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
        figures[copyFor(0) + MIN] = Long.MAX_VALUE;
        figures[copyFor(0) + MAX] = Long.MIN_VALUE;
    }

    @Override
    public void weakRecord(long value) {
        checkOpen();
        recordInOpenView(value);
    }

    void recordInOpenView(long value) {
        obeyPause();
        write(value);
        countUpdate();
    }

    void recordAndLeaveGuard(long value) {
        write(value);
        countAndLeaveGuard();
    }

    private void write(long value) {
        long[] copies = figures;
        long count = total();
        int current = copyFor(count);
        int next = copyFor(count + 1);
        FIGURE.setRelease(copies, next + SUM, copies[current + SUM] + value);
        FIGURE.setRelease(copies, next + MIN, Math.min(copies[current + MIN], value));
        FIGURE.setRelease(copies, next + MAX, Math.max(copies[current + MAX], value));
        publishTotal(count + 1);
    }

    @Override
    protected void publishPending() {
        if (publishedTotal() == mergedCount) {
            return;
        }
        Supplier<Reading> read = this::read;
        Reading reading;
        try {
            reading = readWhilePaused(read);
        } finally {
            admitOwner();
        }
        publish(reading.count(), reading.sum(), reading.min(), reading.max());
    }

    /** The owner need not pause itself, so its merge allocates nothing. */
    @Override
    protected void publishAndTakeSnapshot() {
        int copy = copyFor(total());
        publish(total(), figures[copy + SUM], figures[copy + MIN], figures[copy + MAX]);
    }

    /** Statistics have no weak reads, so they keep no snapshot. */
    @Override
    protected void takeSnapshot() {}

    private void publish(long count, long sum, long min, long max) {
        global.add(count - mergedCount, sum - mergedSum, min, max);
        mergedCount = count;
        mergedSum = sum;
    }

    private Reading read() {
        long count = publishedTotal();
        int copy = copyFor(count);
        return new Reading(count, figure(copy + SUM), figure(copy + MIN), figure(copy + MAX));
    }

    private long figure(int index) {
        return (long) FIGURE.getAcquire(figures, index);
    }

    private static int copyFor(long count) {
        return PADDING + ((int) count & 1) * COPY_LENGTH;
    }
}
