package io.mdt.core.internal;

/**
 * Keeps a thread off a contended cache line for a moment. The thread that won the line then runs many operations at
 * uncontended speed, which gets more done in total than passing the line back and forth.
 */
public final class Backoff {
    private static final int FIRST_SPINS = 16;
    private static final int MOST_DOUBLINGS = 3;

    /** How often a waiter pauses before it parks. On one CPU, whoever it waits for cannot run meanwhile. */
    static final int PAUSES_BEFORE_PARKING = Runtime.getRuntime().availableProcessors() > 1 ? 8 : 0;

    private Backoff() {}

    /** Spins for a few microseconds at most, and longer the more attempts have failed before. */
    public static void pause(int earlierFailures) {
        int spins = FIRST_SPINS << Math.min(earlierFailures, MOST_DOUBLINGS);
        for (int spin = 0; spin < spins; spin++) {
            Thread.onSpinWait();
        }
    }
}
