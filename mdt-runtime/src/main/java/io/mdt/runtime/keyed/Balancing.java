package io.mdt.runtime.keyed;

/** How keys are spread over the workers. Under all but the first, a key starts on the worker that its hash code picks. */
public enum Balancing {
    /** All workers take keys from one run queue. The load is always even, but keys and their data move all the time. */
    SHARED_QUEUE,

    /** Keys never move. A key waits for its worker even while others are idle, so its tasks must not wait for other keys. */
    PINNED,

    /**
     * Between batches, a worker with keys to spare hands one that is worth moving to an idle worker. Keys that wait
     * behind a long task stay there until it ends.
     */
    SENDER_INITIATED,

    /** An idle worker steals any waiting key, and a busy one those that wait behind a long task. The default. */
    RECEIVER_INITIATED,

    /** Both {@link #SENDER_INITIATED} and {@link #RECEIVER_INITIATED}. */
    HYBRID;

    boolean sends() {
        return this == SENDER_INITIATED || this == HYBRID;
    }

    boolean steals() {
        return this == RECEIVER_INITIATED || this == HYBRID;
    }
}
