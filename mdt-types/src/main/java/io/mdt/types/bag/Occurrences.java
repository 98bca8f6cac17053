package io.mdt.types.bag;

import java.util.Arrays;

/** The positions of equal elements in a log, ascending. Written under the index's lock, and read without it. */
final class Occurrences {
    private final Object element;

    /** The positions, and spare slots. Volatile, or a reader could see a grown array without its contents. */
    private volatile long[] positions = new long[1];
    /** How many positions there are. Written after the positions that it counts, and read before them. */
    private volatile int count;

    Occurrences(Object element, long position) {
        this.element = element;
        positions[0] = position;
        count = 1;
    }

    boolean areOf(Object other) {
        return other == element || other.equals(element);
    }

    /**
     * Appends a position, unless it is the last one again. That happens when indexing is repeated after a map ran out
     * of memory halfway.
     */
    void add(long position) {
        int known = count;
        if (known > 0 && positions[known - 1] == position) {
            return;
        }
        if (known == positions.length) {
            positions = Arrays.copyOf(positions, 2 * known);
        }
        positions[known] = position;
        count = known + 1;
    }

    /** Counts the positions {@code from} inclusive and {@code to} exclusive. */
    int countBetween(long from, long to) {
        return countBelow(to) - countBelow(from);
    }

    private int countBelow(long position) {
        int known = count;
        int found = Arrays.binarySearch(positions, 0, known, position);
        return found >= 0 ? found : -found - 1;
    }
}
