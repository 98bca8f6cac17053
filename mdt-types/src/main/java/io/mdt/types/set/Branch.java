package io.mdt.types.set;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * An inner node of the tree. It counts the elements below it, so that they can be found by rank, which is the number of
 * smaller elements. It also keeps its children's widths within the bounds of {@link Node}.
 */
final class Branch extends Node {
    final Node[] children;
    /** For each child, the number of elements in it and in those before it. */
    private final int[] ends;

    private Branch(Object[] keys, Node[] children, int[] ends) {
        super(keys);
        this.children = children;
        this.ends = ends;
    }

    /** Makes a finished tree of an edited root: taller if the root is too wide, lower if it has a single child. */
    static Node finish(Node edited) {
        Node root = edited;
        while (root.width() > MAX_WIDTH) {
            root = balanced(new Node[] {root});
        }
        while (root instanceof Branch branch && branch.width() == 1) {
            root = branch.children[0];
        }
        return root.width() == 0 ? Leaf.EMPTY : root;
    }

    /** Returns the index of the child, {@code from} or later, where an element is or belongs. */
    int childFor(Order order, int from, Object element) {
        int found = order.search(keys, from + 1, element);
        return found >= 0 ? found : ~found - 1;
    }

    /** Returns the index of the child that holds the element of a rank. */
    int childAt(int rank) {
        int found = Arrays.binarySearch(ends, rank);
        return found >= 0 ? found + 1 : ~found;
    }

    int elementsBefore(int child) {
        return child == 0 ? 0 : ends[child - 1];
    }

    /**
     * Returns a copy of this branch with some children edited. It reads only the edited ones, unless one of them is too
     * narrow or too wide.
     */
    Branch withChildren(Node[] edited) {
        Object[] newKeys = keys.clone();
        int[] newEnds = new int[ends.length];
        int growth = 0;
        for (int child = 0; child < edited.length; child++) {
            Node node = edited[child];
            if (node != children[child]) {
                if (node.width() < MIN_WIDTH || node.width() > MAX_WIDTH) {
                    return balanced(edited);
                }
                newKeys[child] = node.keys[0];
                growth += node.size() - (ends[child] - elementsBefore(child));
            }
            newEnds[child] = Math.addExact(ends[child], growth);
        }
        return new Branch(newKeys, edited, newEnds);
    }

    @Override
    int size() {
        return elementsBefore(width());
    }

    @Override
    Branch slice(int from, int to) {
        return of(Arrays.copyOfRange(children, from, to));
    }

    /**
     * Joins the children of both branches and balances them anew, since a branch with a single narrow child had no
     * neighbour to join that child to.
     */
    @Override
    Branch join(Node right) {
        Node[] joined = Arrays.copyOf(children, width() + right.width());
        System.arraycopy(((Branch) right).children, 0, joined, width(), right.width());
        return balanced(joined);
    }

    /** Drops empty children, joins narrow ones to a neighbour, and splits wide ones. */
    private static Branch balanced(Node[] children) {
        List<Node> shaped = new ArrayList<>(children.length + 1);
        for (Node child : children) {
            if (child.width() == 0) {
                continue;
            }
            int last = shaped.size() - 1;
            boolean narrow = last >= 0 && Math.min(shaped.get(last).width(), child.width()) < MIN_WIDTH;
            addInPieces(narrow ? shaped.remove(last).join(child) : child, shaped);
        }
        return of(shaped.toArray(new Node[0]));
    }

    private static void addInPieces(Node node, List<Node> siblings) {
        long width = node.width();
        if (width <= MAX_WIDTH) {
            siblings.add(node);
            return;
        }
        long pieces = (width + MAX_WIDTH - 1) / MAX_WIDTH;
        for (long piece = 0; piece < pieces; piece++) {
            siblings.add(node.slice((int) (width * piece / pieces), (int) (width * (piece + 1) / pieces)));
        }
    }

    private static Branch of(Node[] children) {
        Object[] keys = new Object[children.length];
        int[] ends = new int[children.length];
        int size = 0;
        for (int child = 0; child < children.length; child++) {
            size = Math.addExact(size, children[child].size());
            keys[child] = children[child].keys[0];
            ends[child] = size;
        }
        return new Branch(keys, children, ends);
    }
}
