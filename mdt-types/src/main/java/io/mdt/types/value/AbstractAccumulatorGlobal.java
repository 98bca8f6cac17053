package io.mdt.types.value;

import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/** The global view of an accumulator, or of a map of them. */
abstract class AbstractAccumulatorGlobal<A, V extends AbstractAccumulatorView<A>> extends UserCodeGlobal<V> {
    private final Supplier<A> empty;
    private final BiConsumer<A, A> addInto;

    /** Guarded by the merge lock. */
    private A state;

    AbstractAccumulatorGlobal(Supplier<A> empty, BiConsumer<A, A> addInto, MergePolicy policy) {
        super(policy);
        this.empty = empty;
        this.addInto = addInto;
        this.state = newState();
    }

    static <A> A newState(Supplier<A> empty) {
        return requireNonNull(empty.get(), "empty must not return null");
    }

    final A newState() {
        return newState(empty);
    }

    /** Does {@link #borrow()} for an update that runs user code. */
    final V borrowForUserCode() {
        checkNotInPrivateUpdateOrMerge();
        return borrow();
    }

    /** Adds a state that was taken from a view to the global one. The merge lock is held. */
    final void absorb(A pending) {
        moveInto(state, pending);
    }

    /**
     * Adds {@code source} into {@code target}. Nobody needs the source afterwards, so an override may take it apart.
     */
    void moveInto(A target, A source) {
        addInto.accept(target, source);
    }

    /** Returns whether a failed {@link #moveInto} has left a part in its source that can be moved again. */
    boolean hasRest(A source) {
        return false;
    }

    final A snapshot() {
        lock();
        try {
            mergeAllLocked();
            A copy = newState();
            addInto.accept(copy, state);
            return copy;
        } finally {
            unlock();
        }
    }

    final A snapshotThenReset() {
        lock();
        try {
            mergeAllLocked();
            A result = state;
            state = newState();
            return result;
        } finally {
            unlock();
        }
    }
}
