package io.mdt.types.set;

import org.jspecify.annotations.Nullable;

/**
 * Applies a sorted batch to a tree in one descent. It copies each node that changes once and shares all others, so its
 * cost follows the batch, and a comparator that throws leaves the old tree as it was.
 */
final class TreeEdit {
    private final Order order;
    private final Update[] batch;
    private final long tag;
    private final @Nullable TagTree staleSnapshot;

    /**
     * Prepares an edit in which each add gives its element {@code tag}. That replaces the tags that
     * {@code staleSnapshot} observes, or all of the element's tags if it is null.
     */
    TreeEdit(Order order, Update[] batch, long tag, @Nullable TagTree staleSnapshot) {
        this.order = order;
        this.batch = batch;
        this.tag = tag;
        this.staleSnapshot = staleSnapshot;
    }

    /** Returns the new root, or the same one if nothing changed. */
    Node apply(Node root) {
        return Branch.finish(edit(root, 0, batch.length));
    }

    private Node edit(Node node, int from, int to) {
        return node instanceof Branch branch ? editBranch(branch, from, to) : editLeaf((Leaf) node, from, to);
    }

    private Branch editBranch(Branch branch, int from, int to) {
        Node[] children = branch.children.clone();
        boolean changed = false;
        int child = -1;
        int start = from;
        while (start < to) {
            child = branch.childFor(order, child + 1, batch[start].element());
            boolean lastChild = child + 1 == children.length;
            int end = lastChild ? to : firstNotBelow(branch.keys[child + 1], start + 1, to);
            children[child] = edit(children[child], start, end);
            changed |= children[child] != branch.children[child];
            start = end;
        }
        return changed ? branch.withChildren(children) : branch;
    }

    /**
     * Returns the index of the first update in a range of the batch that is not below {@code key}, or else {@code to}.
     * It scans, since a child's share of a batch is short, or else costs far more to apply than to find.
     */
    private int firstNotBelow(Object key, int from, int to) {
        int index = from;
        while (index < to && order.compare(batch[index].element(), key) < 0) {
            index++;
        }
        return index;
    }

    private Leaf editLeaf(Leaf leaf, int from, int to) {
        Leaf.Builder edited = new Leaf.Builder(leaf.width() + (to - from));
        boolean changed = false;
        int copied = 0;
        for (int index = from; index < to; index++) {
            Update update = batch[index];
            int found = order.search(leaf.keys, copied, update.element());
            Tags before = found >= 0 ? leaf.tagsAt(found) : null;
            Tags survivors = update.survivorsOf(before);
            if (!update.adds() && survivors == before) {
                continue;
            }
            edited.copy(leaf, copied, found >= 0 ? found : ~found);
            copied = found >= 0 ? found + 1 : ~found;
            changed = true;
            Object element = survivors == null ? update.element() : leaf.keys[found];
            Tags after = update.adds() ? withNewTag(element, survivors) : survivors;
            if (after != null) {
                edited.add(element, after);
            }
        }
        if (!changed) {
            return leaf;
        }
        edited.copy(leaf, copied, leaf.width());
        return edited.build();
    }

    private Tags withNewTag(Object element, @Nullable Tags survivors) {
        Tags kept = staleSnapshot == null ? null : staleSnapshot.unobserved(element, survivors);
        return kept == null ? new Tags(tag) : kept.plus(tag);
    }
}
