package io.mdt.cluster;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/** Bounds how many keys of all counter maps wait for the database. */
final class KeyBudget {
    private final int limit;
    private final Runnable onHalfSpent;
    /**
     * How many keys wait. Updates that race with a sync may leave it a few too high or low, until the next sync sets
     * it.
     */
    private final AtomicLong spent = new AtomicLong();

    /** Whether {@link #onHalfSpent} has run since the last sync set the count, which may have left it above half. */
    private final AtomicBoolean halfReported = new AtomicBoolean();

    KeyBudget(int limit, Runnable onHalfSpent) {
        this.limit = limit;
        this.onHalfSpent = onHalfSpent;
    }

    void takeOne() {
        long before = spent.getAndUpdate(keys -> keys < limit ? keys + 1 : keys);
        if (before >= limit) {
            throw new ClusterException("the update is refused: its key is new, and " + limit
                    + " keys (maxPendingKeys) already wait for the database");
        }
        if (before >= limit / 2 && halfReported.compareAndSet(false, true)) {
            onHalfSpent.run();
        }
    }

    void giveOneBack() {
        spent.decrementAndGet();
    }

    void resetTo(long keys) {
        spent.set(keys);
        halfReported.set(false);
    }
}
