package io.mdt.types.set;

/**
 * A view's snapshot between two pulls. A pending remove points to the epoch in which it was made, and so keeps
 * observing the same tags whatever is pulled later. It cannot point to the tree itself: a foreign merge may be giving
 * the view's earlier adds their tags at that very moment.
 */
final class Epoch {
    /** Written under the merge lock. Volatile, because the owner reads it without the lock. */
    volatile TagTree tree;

    Epoch(TagTree tree) {
        this.tree = tree;
    }
}
