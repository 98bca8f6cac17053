package io.mdt.types.counter;

import java.util.Arrays;
import java.util.BitSet;

/**
 * The amounts that a view of a counter map has pending in one parity, by entry. One thread at a time has it: the owner
 * in the guard, or a merger.
 */
final class CounterMapAmounts {
    private static final long[] NONE = {};

    /** It may be shorter than the table, and the entries beyond it are at zero. */
    private long[] amounts = NONE;

    /** At least the entries that are not at zero, so that a merge need not visit the others. */
    private final BitSet touched = new BitSet(0);

    long at(int entry) {
        return entry < amounts.length ? amounts[entry] : 0;
    }

    /** Adds to an entry of a table with so much capacity. If it throws, the amount is as before. */
    void add(int entry, long amount, int capacity) {
        if (entry >= amounts.length) {
            amounts = Arrays.copyOf(amounts, capacity);
        }
        if (amounts[entry] == 0) {
            touched.set(entry);
        }
        amounts[entry] += amount;
    }

    /** Returns the entries that are not at zero, in order. */
    int[] entries() {
        int[] entries = new int[touched.cardinality()];
        int count = 0;
        for (int entry = touched.nextSetBit(0); entry >= 0; entry = touched.nextSetBit(entry + 1)) {
            if (amounts[entry] != 0) {
                entries[count++] = entry;
            }
        }
        return count == entries.length ? entries : Arrays.copyOf(entries, count);
    }

    /**
     * Moves the amounts of {@link #entries()} to their targets in the global view, and drops those whose target is
     * {@code ABSENT}.
     */
    void moveTo(CounterMapGlobal<?> global, int[] entries, int[] targets) {
        for (int index = 0; index < entries.length; index++) {
            if (targets[index] != CounterMapTable.ABSENT) {
                global.addAt(targets[index], amounts[entries[index]]);
            }
            amounts[entries[index]] = 0;
        }
        touched.clear();
    }
}
