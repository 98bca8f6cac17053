package io.mdt.types.value;

import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The local view of an accumulator. */
final class AccumulatorView<A> extends AbstractAccumulatorView<A> implements Accumulator.View<A> {
    private AccumulatorView(Global<A> global, @Nullable Thread thread) {
        super(global, thread);
    }

    @Override
    public void weakUpdate(Consumer<A> update) {
        requireNonNull(update, "update");
        UserCodeView marked = startUpdate();
        try {
            update.accept(pendingOrNew());
        } finally {
            endUpdate(marked);
        }
    }

    void updateAndLeaveGuard(Consumer<A> update) {
        try {
            update.accept(pendingOrNew());
        } finally {
            countAndLeaveGuard();
        }
    }

    static final class Global<A> extends AbstractAccumulatorGlobal<A, AccumulatorView<A>> {
        Global(Supplier<A> empty, BiConsumer<A, A> addInto, MergePolicy policy) {
            super(empty, addInto, policy);
        }

        @Override
        protected AccumulatorView<A> createView(@Nullable Thread thread) {
            return new AccumulatorView<>(this, thread);
        }
    }
}
