package io.mdt.types.set;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The net effect of a view's updates to one element: a remove, an add, or a remove and then an add.
 *
 * @param element what to store if the element turns out to be absent
 * @param removedIn the epoch whose tags are removed, if any are
 * @param adds whether the element then gets a new tag
 */
record Update(Object element, @Nullable Epoch removedIn, boolean adds) {
    static Update add(Object element) {
        return new Update(element, null, true);
    }

    static Update remove(Object element, Epoch epoch) {
        return new Update(element, epoch, false);
    }

    /** Turns a log, whose array it reorders, into a batch: ascending, with one update per element. */
    static Update[] toBatch(Update[] log, Order order) {
        Arrays.sort(log, (left, right) -> order.compare(left.element, right.element));
        int count = 0;
        for (Update update : log) {
            if (count > 0 && order.compare(log[count - 1].element, update.element) == 0) {
                log[count - 1] = log[count - 1].then(update);
            } else {
                log[count++] = update;
            }
        }
        return count == log.length ? log : Arrays.copyOf(log, count);
    }

    /**
     * Returns the net effect of this update and a later one to the same element. A later remove observes all that is
     * left of what came before it, and a second add keeps the first's element.
     */
    Update then(Update later) {
        if (later.removedIn != null) {
            return later;
        }
        return adds ? this : new Update(later.element, removedIn, true);
    }

    /** Returns those of the element's tags that this update does not remove. */
    @Nullable
    Tags survivorsOf(@Nullable Tags tags) {
        return removedIn == null ? tags : removedIn.tree.unobserved(element, tags);
    }

    /** Returns whether the element is present once this update is applied to {@code tree}. */
    boolean leavesPresentIn(TagTree tree) {
        return adds || survivorsOf(tree.tagsOf(element)) != null;
    }
}
