package io.mdt.types.value;

import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The local view of an accumulator. */
final class AccumulatorView<A> extends AbstractAccumulatorView<A> implements Accumulator.View<A> {
    private final Global<A> global;

    private AccumulatorView(Global<A> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    @Override
    public void weakUpdate(Consumer<A> update) {
        requireNonNull(update, "update");
        checkOpen();
        global.update(this, update);
    }

    private boolean apply(Consumer<A> update) {
        update.accept(stateToUpdate());
        return true;
    }

    static final class Global<A> extends AbstractAccumulatorGlobal<A, AccumulatorView<A>> {
        Global(Supplier<A> empty, BiConsumer<A, A> addInto, MergePolicy policy) {
            super(empty, addInto, policy);
        }

        /** Performs the weak update in a view, or in a shared one if that is null. */
        void update(@Nullable AccumulatorView<A> view, Consumer<A> update) {
            beforeUserCode(view);
            update(view, AccumulatorView::apply, update);
        }

        @Override
        protected AccumulatorView<A> createView(@Nullable Thread thread) {
            return new AccumulatorView<>(this, thread);
        }
    }
}
