package io.mdt.runtime.internal;

import java.util.concurrent.atomic.AtomicLongArray;

/** A set of small numbers, as bits. All access is volatile, and a search reads one word for each 64 numbers. */
public final class IndexSet {
    /** What a search of the empty set returns. */
    public static final int NONE = -1;

    private final AtomicLongArray words;

    /** Creates an empty set for the numbers up to {@code bound}. */
    public IndexSet(int bound) {
        words = new AtomicLongArray(bound / Long.SIZE + 1);
    }

    /** Returns whether the number is a member. */
    public boolean contains(int index) {
        return (words.get(index / Long.SIZE) & (1L << index)) != 0;
    }

    /** Adds or removes a number, and returns whether this call made the change. */
    public boolean set(int index, boolean present) {
        while (true) {
            long before = words.get(index / Long.SIZE);
            long after = present ? before | (1L << index) : before & ~(1L << index);
            if (before == after || words.compareAndSet(index / Long.SIZE, before, after)) {
                return before != after;
            }
        }
    }

    /** Returns the first member from {@code start} on, going round at the end, or {@link #NONE}. */
    public int firstFrom(int start) {
        for (int step = 0; step <= words.length(); step++) {
            int word = (start / Long.SIZE + step) % words.length();
            long members = step == 0 ? words.get(word) & (-1L << start) : words.get(word);
            if (members != 0) {
                return word * Long.SIZE + Long.numberOfTrailingZeros(members);
            }
        }
        return NONE;
    }
}
