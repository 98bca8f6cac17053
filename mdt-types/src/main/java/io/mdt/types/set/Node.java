package io.mdt.types.set;

import org.jspecify.annotations.Nullable;

/**
 * An immutable node of a B+ tree. Its <em>width</em> is the number of its keys. In a finished tree all leaves are
 * equally deep, and every node but the root has a width within the bounds. An edit makes nodes of any width, which
 * their parent then joins or splits.
 */
abstract sealed class Node permits Leaf, Branch {
    static final int MIN_WIDTH = 16;
    static final int MAX_WIDTH = 64;

    /** A leaf's elements, or the least element below each child of a branch. Ascending. */
    final Object[] keys;

    /** The keys unboxed, once {@link #floor} has needed them. Volatile, or a reader could see the array unfilled. */
    private volatile long @Nullable [] numbers;

    Node(Object[] keys) {
        this.keys = keys;
    }

    /** Returns the index of the last key that is not above {@code number}, or else zero. For keys that are numbers. */
    final int floor(long number) {
        long[] sorted = numbers();
        int low = 0;
        // The JIT turns this into conditional moves, where an early exit would make it guess at every step.
        for (int length = sorted.length; length > 1; length -= length >>> 1) {
            int middle = low + (length >>> 1);
            low = sorted[middle] <= number ? middle : low;
        }
        return low;
    }

    final long[] numbers() {
        long[] unboxed = numbers;
        if (unboxed == null) {
            unboxed = new long[keys.length];
            for (int slot = 0; slot < keys.length; slot++) {
                unboxed[slot] = Order.unbox(keys[slot]);
            }
            numbers = unboxed;
        }
        return unboxed;
    }

    final int width() {
        return keys.length;
    }

    /** Returns the number of elements in this subtree. */
    abstract int size();

    /** Returns a node with some of this one's entries. */
    abstract Node slice(int from, int to);

    /** Returns a node with this one's entries and those of its right neighbour. */
    abstract Node join(Node right);
}
