package io.mdt.runtime.keyed;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import java.util.concurrent.locks.LockSupport;

/**
 * Keeps a worker from following too closely behind a stream of brief tasks. Each look into the inbox takes a cache line from
 * the submitter, so a worker that comes for every few tasks slows it to a fraction. A nap lets them gather.
 * It helps even if the inbox is empty: the worker may have taken the submitter's processor, and if it went to sleep, the
 * very next task would wake it to do so again.
 *
 * <p>A submitter that waits for its results sends nothing during a nap. So each nap that gathers little makes the next
 * rarer. Only the worker touches it.
 */
final class Pacing {
    /** So many tasks make a look's cost negligible. */
    static final int ENOUGH_TASKS = 128;

    static final int FIRST_PATIENCE = 16;
    static final int MOST_PATIENCE = 1 << 14;

    private static final long NAP_NANOS = MICROSECONDS.toNanos(10);

    /** How many short convoys in a row call for a nap. */
    private int patience = FIRST_PATIENCE;

    private int shortConvoys;
    private boolean napped;

    /** Takes the length of a convoy that has just run. */
    boolean isNapDueAfter(int tasks) {
        boolean enough = tasks >= ENOUGH_TASKS;
        if (napped) {
            napped = false;
            patience = enough ? 1 : Math.min(2 * patience, MOST_PATIENCE);
        }
        if (enough || ++shortConvoys >= patience) {
            shortConvoys = 0;
            return !enough;
        }
        return false;
    }

    /** No submitter wakes it, since sparing them is the point. */
    void nap() {
        napped = true;
        LockSupport.parkNanos(this, NAP_NANOS);
    }
}
