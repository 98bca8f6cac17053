package io.mdt.jmh.keyed;

/** A plain count for each key, on a cache line of its own. Only the contender's order of a key's tasks guards it. */
final class KeyCounts {
    /** Two cache lines, since processors fetch them in pairs. */
    private static final int STRIDE = 16;

    private final long[] counts;

    KeyCounts(int keys) {
        counts = new long[slotOf(keys)];
    }

    /** Returns the new count. */
    long increment(int key) {
        return ++counts[slotOf(key)];
    }

    /** For JMH's thread, between rounds. */
    long sumThenReset() {
        long sum = 0;
        for (int slot = slotOf(0); slot < counts.length; slot += STRIDE) {
            sum += counts[slot];
            counts[slot] = 0;
        }
        return sum;
    }

    /** The first stride stays empty, because every access reads the array's length. */
    private static int slotOf(int key) {
        return (key + 1) * STRIDE;
    }
}
