package io.mdt.types.set;

import io.mdt.core.internal.Failures;
import org.jspecify.annotations.Nullable;

/**
 * An update that cannot be merged, because the order throws on its element.
 *
 * @param opponent the other pending element that it was compared with, or null if it failed against the tree
 * @param failure what the order threw
 */
record Rejection(Update update, @Nullable Object opponent, Throwable failure) {
    /** Throws a lack of heap or stack, which is no fault of an element. */
    static void passOnIfFatal(Throwable failure) {
        if (failure instanceof VirtualMachineError error) {
            throw error;
        }
    }

    /** Makes the comparisons that an update needs whatever else is pending, and returns its rejection if one fails. */
    static @Nullable Rejection against(TagTree tree, Update update) {
        try {
            int unusedOrder = tree.order.compare(update.element(), update.element());
            Tags unusedTags = update.survivorsOf(tree.tagsOf(update.element()));
            return null;
        } catch (Throwable failure) {
            passOnIfFatal(failure);
            return new Rejection(update, null, failure);
        }
    }

    /** Repeats what failed, and returns the new rejection if it fails again. */
    @Nullable
    Rejection retry(TagTree tree) {
        if (opponent == null) {
            return against(tree, update);
        }
        try {
            int unusedForwards = tree.order.compare(update.element(), opponent);
            int unusedBackwards = tree.order.compare(opponent, update.element());
            return null;
        } catch (Throwable again) {
            passOnIfFatal(again);
            return new Rejection(update, opponent, again);
        }
    }

    /** Returns the failure, with a note that names the element. */
    Throwable namedFailure() {
        return Failures.naming(failure, "element", update.element());
    }
}
