package io.mdt.runtime.replay;

/** A member's logical time, which is its deadline while it waits with one. Guarded by the group's lock. */
final class LogicalClock {
    /** Ticks and timeouts take the time no further than this, which leaves room to count any number of turns. */
    private static final long MAX_TIME = Long.MAX_VALUE / 2;

    private long time;
    private long waitStart;

    long time() {
        return time;
    }

    void countTurn() {
        time++;
    }

    void advance(long amount) {
        time = Math.max(time, Math.min(MAX_TIME, time + Math.min(amount, MAX_TIME / 2)));
    }

    /**
     * Moves the time past {@code now}, if it is not already, so that a member that comes back from a wait or an
     * external call gets no turn in the group's past.
     */
    void catchUp(long now) {
        time = Math.max(time, now + 1);
    }

    void startWait(long timeoutNanos) {
        waitStart = time;
        if (timeoutNanos != Member.UNTIMED) {
            advance(timeoutNanos);
        }
    }

    /** Ends a wait before its deadline, which no longer counts. */
    void endWait(long now) {
        time = waitStart;
        catchUp(now);
    }

    /** Returns the length of the wait that has just ended. */
    long waited() {
        return time - waitStart;
    }
}
