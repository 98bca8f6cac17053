package io.mdt.types.value;

import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.FlippingGlobal;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/** The global view of an accumulator, or of a map of them. */
abstract class AbstractAccumulatorGlobal<A, V extends AbstractAccumulatorView<A>> extends FlippingGlobal<V> {
    private final Supplier<A> empty;
    private final BiConsumer<A, A> addInto;

    /** Guarded by the merge lock. */
    A state;

    AbstractAccumulatorGlobal(Supplier<A> empty, BiConsumer<A, A> addInto, MergePolicy policy) {
        super(policy, Trait.RUNS_USER_CODE, Trait.LENDS_TO_VIRTUAL_THREADS);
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

    /** Adds a state that was taken from a view, and that nobody needs afterwards. The merge lock is held. */
    void absorb(A pending) {
        addInto.accept(state, pending);
    }

    final A snapshot() {
        return readExactly(() -> {
            A copy = newState();
            addInto.accept(copy, state);
            return copy;
        });
    }

    final A snapshotThenReset() {
        return readExactly(() -> {
            A result = state;
            state = newState();
            return result;
        });
    }
}
