package io.mdt.types.value;

import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The global view of an accumulator. */
final class AccumulatorGlobal<A> extends UserCodeGlobal<AccumulatorView<A>> {
    private final Supplier<A> empty;
    private final BiConsumer<A, A> addInto;

    /** Guarded by the merge lock. */
    private A state;

    AccumulatorGlobal(Supplier<A> empty, BiConsumer<A, A> addInto, MergePolicy policy) {
        super(policy);
        this.empty = empty;
        this.addInto = addInto;
        this.state = newState();
    }

    A newState() {
        return requireNonNull(empty.get(), "empty must not return null");
    }

    /** The merge lock is held. */
    void add(A pending) {
        addInto.accept(state, pending);
    }

    A snapshot() {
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

    A snapshotThenReset() {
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

    @Override
    protected AccumulatorView<A> createView(@Nullable Thread thread) {
        return new AccumulatorView<>(this, thread);
    }
}
