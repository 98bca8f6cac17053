package io.mdt.core.internal;

import java.util.concurrent.locks.LockSupport;

/**
 * Keeps a thread off a contended cache line for a moment. The thread that won the line then runs many operations at
 * uncontended speed, which gets more done in total than passing the line back and forth.
 */
public final class Backoff {
    private static final int FIRST_SPINS = 16;
    private static final int MOST_DOUBLINGS = 3;

    /** How often a waiter pauses before it parks. On one CPU, whoever it waits for cannot run meanwhile. */
    static final int PAUSES_BEFORE_PARKING = Runtime.getRuntime().availableProcessors() > 1 ? 8 : 0;

    private static final long FIRST_NAP_NANOS = 20_000;
    private static final int NAPS_PER_DOUBLING = 4;

    /** The longest nap is about 40 ms. */
    private static final int MOST_NAP_DOUBLINGS = 11;

    private Backoff() {}

    /**
     * Waits once for a thread that will wake nobody: it spins at first, and then parks for a fraction of the time
     * waited so far. It keeps the interrupt flag.
     */
    public static void nap(Object blocker, int earlierFailures) {
        int earlierNaps = earlierFailures - PAUSES_BEFORE_PARKING;
        if (earlierNaps < 0) {
            pause(0);
            return;
        }
        boolean interrupted = Thread.interrupted();
        if (interrupted) {
            // The interrupt has left a permit that would end the nap. Using that up is a park too, so it counts as one.
            LockSupport.parkNanos(1);
        }
        int doublings = earlierNaps / (interrupted ? NAPS_PER_DOUBLING / 2 : NAPS_PER_DOUBLING);
        LockSupport.parkNanos(blocker, FIRST_NAP_NANOS << Math.min(doublings, MOST_NAP_DOUBLINGS));
        restoreInterrupt(interrupted);
    }

    /** Sets the interrupt flag again, after a wait that had to clear it. */
    public static void restoreInterrupt(boolean interrupted) {
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Throws a {@link StackOverflowError} now, unless the stack has room for so many more of the smallest calls. */
    static void checkStack(int calls) {
        if (calls > 0) {
            checkStack(calls - 1);
        }
    }

    /** Spins for a few microseconds at most, and longer the more attempts have failed before. */
    public static void pause(int earlierFailures) {
        int spins = FIRST_SPINS << Math.min(earlierFailures, MOST_DOUBLINGS);
        for (int spin = 0; spin < spins; spin++) {
            Thread.onSpinWait();
        }
    }
}
