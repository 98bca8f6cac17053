package io.mdt.core.internal;

import org.jspecify.annotations.Nullable;

/**
 * The running totals by which an owner shows its progress to mergers. They are never reset: the owner only appends and
 * stores a total with release, and a merger reads it with acquire and moves a watermark of its own. The owner pays no
 * store-load fence.
 */
abstract class PublishingView extends GuardedView {
    PublishingView(GlobalView<?> global, @Nullable Thread thread) {
        super(global, thread);
    }

    /** Returns the running total, to the owner. */
    protected final long total() {
        return total;
    }

    /** Sets the running total. Without release, a merger could see the total before what the owner did to earn it. */
    protected final void publishTotal(long newTotal) {
        TOTAL.setRelease(this, newTotal);
    }

    /** Returns the running total, to a merger. */
    protected final long publishedTotal() {
        return (long) TOTAL.getAcquire(this);
    }

    /** Returns a counter's total with its increments, to the owner. */
    protected final long sum() {
        return total + increments;
    }

    /**
     * Returns what {@link #sum()} was at some moment of the call, to a merger, and never waits. The total and the
     * increments are two words, which the owner may change between the two loads. They belong to one moment if there
     * are no increments, or if no addition was counted meanwhile. Otherwise this returns the sum that the latest
     * addition stored, which is also from within the call.
     */
    protected final long publishedSum() {
        long additions = (long) UPDATES.getAcquire(this);
        long seenTotal = publishedTotal();
        long seenIncrements = (long) INCREMENTS.getAcquire(this);
        boolean together = seenIncrements == 0 || additions == (long) UPDATES.getAcquire(this);
        return together ? seenTotal + seenIncrements : (long) SUM_AT_LAST_ADD.getAcquire(this);
    }

    final long count() {
        return updates + increments;
    }

    final long publishedCount() {
        return (long) UPDATES.getAcquire(this) + (long) INCREMENTS.getAcquire(this);
    }
}
