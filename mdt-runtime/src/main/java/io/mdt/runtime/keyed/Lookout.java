package io.mdt.runtime.keyed;

/**
 * Decides when a lane's owner looks into the inbox. Each look takes a cache line from the submitters, and new keys go to
 * the back, so once per round is usually soon enough. Guarded by the lane's lock, except where it says otherwise.
 */
final class Lookout {
    /** Thieves see only the tasks that have been sorted. */
    private static final int MOST_BATCHES_PER_LOOK = 256;

    private final RunQueue runQueue;
    private final Bypass bypass;

    /** The run queue's count of arrivals at the last look. */
    private long lookedAt;

    private int batchesSinceLook;
    /** Set after a task of high priority was pushed, and cleared before the next look. */
    private volatile boolean attention;
    /** Whether the owner has pushed a task since its last look. Only it touches this. */
    private boolean fedByOwner;

    Lookout(RunQueue runQueue, Bypass bypass) {
        this.runQueue = runQueue;
        this.bypass = bypass;
    }

    /** For a task of high priority. It needs no lock. */
    void askForAttention() {
        attention = true;
    }

    boolean needsAttention() {
        return attention;
    }

    /** For a task that the owner submits itself, likely to the key that it holds. It needs no lock. */
    void noteOwnTask() {
        fedByOwner = true;
    }

    /** Follows each batch and convoy. */
    void lookIfDue(Inbox inbox, boolean ownerHoldsKey) {
        batchesSinceLook++;
        if (attention) {
            attention = false;
        } else if (!(fedByOwner && ownerHoldsKey) && !isRoundOver()) {
            return;
        }
        fedByOwner = false;
        bypass.admit(inbox.takeAll());
        lookedAt = runQueue.arrivals();
        batchesSinceLook = 0;
    }

    private boolean isRoundOver() {
        KeyQueue first = runQueue.first();
        boolean ranAll = bypass.isEmpty() && (first == null || RunQueue.isLow(first) || first.arrival >= lookedAt);
        return ranAll || batchesSinceLook >= MOST_BATCHES_PER_LOOK;
    }
}
