package io.mdt.types.set;

import static io.mdt.core.internal.Arguments.requirePrivateViews;
import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.GlobalView;
import org.jspecify.annotations.Nullable;

/** The global view of a set: the latest version of a persistent tree. */
final class SetGlobal<E> extends GlobalView<SetView<E>> {
    final Order order;

    /** Written under the merge lock. The volatile write publishes the elements to readers that take no lock. */
    volatile TagTree tree;

    SetGlobal(Order order, MergePolicy policy) {
        super(
                requirePrivateViews(policy, "a set's remove depends on the adds that its own view has seen"),
                Trait.RUNS_USER_CODE);
        this.order = order;
        this.tree = new TagTree(order);
    }

    /** Starts every read: refuses null, and a call from inside this set's comparator. */
    void checkQueried(E element) {
        requireNonNull(element, "element");
        checkNotInUserCode();
    }

    /** Starts every update, and returns the element. One that the order rejects now cannot fail a whole merge. */
    E checkOffered(E element) {
        checkQueried(element);
        if (order.compare(element, element) != 0) {
            throw new IllegalArgumentException("element does not compare as equal to itself: " + element);
        }
        return element;
    }

    /** Performs a strong add or remove of a checked element, and returns whether its presence changed. */
    boolean updateChecked(E element, boolean adds) {
        return callLocked(() -> {
            TagTree before = tree;
            Update update = adds ? Update.add(element) : Update.remove(element, new Epoch(before));
            TagTree after = before.commit(new Update[] {update}, null);
            tree = after;
            return after.size() != before.size();
        });
    }

    @Override
    protected SetView<E> createView(@Nullable Thread thread) {
        return new SetView<>(this, thread);
    }
}
