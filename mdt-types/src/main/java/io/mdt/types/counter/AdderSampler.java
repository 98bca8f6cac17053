package io.mdt.types.counter;

import java.util.concurrent.ThreadLocalRandom;

/**
 * Finds the threads that deserve a cell in an adder, without any memory in that adder. It samples a thread's updates at
 * random, and calls it busy if several samples in a row are of one adder. A thread that spreads its work over many
 * adders rarely gets a cell.
 */
final class AdderSampler {
    private static final int UPDATES_PER_SAMPLE = 2048;
    private static final int SAMPLES_IN_A_ROW = 4;
    private static final int THREADS = 256;

    // By thread id. Access is plain: threads that share an index only delay or hasten each other's cells.
    private static final int[] LAST_SAMPLED = new int[THREADS];
    private static final int[] STREAKS = new int[THREADS];

    private AdderSampler() {}

    /**
     * Returns whether the calling thread now deserves a cell in the adder. A platform thread that has none calls it
     * before each update.
     */
    static boolean isBusyWith(Object adder) {
        return (ThreadLocalRandom.current().nextInt() & (UPDATES_PER_SAMPLE - 1)) == 0 && sample(adder);
    }

    private static boolean sample(Object adder) {
        int index = (int) Thread.currentThread().getId() & (THREADS - 1);
        int identity = System.identityHashCode(adder);
        int streak = LAST_SAMPLED[index] == identity ? Math.min(STREAKS[index] + 1, SAMPLES_IN_A_ROW) : 1;
        LAST_SAMPLED[index] = identity;
        STREAKS[index] = streak;
        return streak == SAMPLES_IN_A_ROW;
    }
}
