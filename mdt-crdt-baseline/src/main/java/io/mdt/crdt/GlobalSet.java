package io.mdt.crdt;

import static io.mdt.core.internal.Arguments.requirePrivateViews;
import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.GlobalView;
import java.util.Comparator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The global view of a {@link TaggedOrSet}. */
final class GlobalSet<E> extends GlobalView<LocalSet<E>> {
    private final Comparator<? super E> comparator;

    /** Written under the merge lock. Volatile, so that reads of the global view alone need no lock. */
    volatile TagSet<E> state;

    GlobalSet(Comparator<? super E> comparator, MergePolicy policy) {
        super(requirePrivateViews(policy, "a CRDT's view is a replica"));
        this.comparator = requireNonNull(comparator, "comparator");
        this.state = TagSet.empty(comparator);
    }

    @Override
    protected LocalSet<E> createView(@Nullable Thread thread) {
        return new LocalSet<>(this, thread);
    }

    /** Starts every operation on an element. An empty tree compares nothing, and so would let any element in. */
    void check(E element) {
        requireNonNull(element, "element");
        checkLockNotHeld();
        if (comparator.compare(element, element) != 0) {
            throw new IllegalArgumentException("element does not compare equal to itself: " + element);
        }
    }

    boolean strongAdd(E element) {
        check(element);
        return changesSize(TagSet.addition(element));
    }

    boolean strongRemove(E element) {
        check(element);
        return changesSize(current -> current.removal(element).apply(current));
    }

    /** Looks in the global view, after what {@code view}, if there is one, has pending. */
    boolean strongContains(E element, @Nullable LocalSet<E> view) {
        check(element);
        if (view == null || !view.hasPending()) {
            return state.contains(element);
        }
        return callLocked(() -> view.applyPendingTo(state).contains(element));
    }

    private boolean changesSize(UnaryOperator<TagSet<E>> update) {
        return callLocked(() -> {
            TagSet<E> before = state;
            TagSet<E> after = update.apply(before);
            state = after;
            return after.size() != before.size();
        });
    }
}
