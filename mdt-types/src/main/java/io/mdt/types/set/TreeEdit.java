package io.mdt.types.set;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Applies a sorted batch to a tree in one descent. It copies each node that changes once and shares all others, so its
 * cost follows the batch, and a comparator that throws leaves the old tree as it was.
 */
final class TreeEdit {
    private final Order order;
    private final Update[] batch;
    private final long[] newTagAlone;
    private final @Nullable TagTree staleSnapshot;
    private final Leaf.Builder leaves = new Leaf.Builder();

    /** An add gives {@code tag}, in place of the tags that {@code staleSnapshot} observes, or of all if it is null. */
    TreeEdit(Order order, Update[] batch, long tag, @Nullable TagTree staleSnapshot) {
        this.order = order;
        this.batch = batch;
        this.newTagAlone = new long[] {tag};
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

    /** Scans, since a child's share of a batch is short, or else costs far more to apply than to find. */
    private int firstNotBelow(Object key, int from, int to) {
        int index = from;
        while (index < to && order.compare(batch[index].element(), key) < 0) {
            index++;
        }
        return index;
    }

    private Leaf editLeaf(Leaf leaf, int from, int to) {
        leaves.start(leaf.width() + (to - from));
        boolean changed = false;
        int copied = 0;
        for (int index = from; index < to; index++) {
            Update update = batch[index];
            int found = order.search(leaf.keys, copied, update.element());
            long[] before = found >= 0 ? leaf.tagsAt(found) : TagTree.NO_TAGS;
            long[] survivors = update.survivorsOf(before);
            if (!update.adds() && survivors.length == before.length) {
                continue;
            }
            leaves.copy(leaf, copied, found >= 0 ? found : ~found);
            copied = found >= 0 ? found + 1 : ~found;
            changed = true;
            long[] after = update.adds() ? withNewTag(update.element(), survivors) : survivors;
            if (after.length > 0) {
                leaves.add(survivors.length > 0 ? leaf.keys[found] : update.element(), after);
            }
        }
        if (!changed) {
            return leaf;
        }
        leaves.copy(leaf, copied, leaf.width());
        return leaves.build();
    }

    private long[] withNewTag(Object element, long[] tags) {
        long[] kept = staleSnapshot == null ? TagTree.NO_TAGS : staleSnapshot.unobserved(element, tags);
        if (kept.length == 0) {
            return newTagAlone;
        }
        long[] extended = Arrays.copyOf(kept, kept.length + 1);
        extended[kept.length] = newTagAlone[0];
        return extended;
    }
}
