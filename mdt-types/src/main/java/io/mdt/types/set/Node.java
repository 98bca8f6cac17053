package io.mdt.types.set;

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

    Node(Object[] keys) {
        this.keys = keys;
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
