package io.mdt.types.counter;

import static io.mdt.core.internal.Arguments.requireNotNegative;

import io.mdt.core.MergePolicy;
import org.jspecify.annotations.Nullable;

/** The local view of a counter that only grows. */
final class PCounterView extends AbstractCounterView implements PCounter.View {
    private PCounterView(Global global, @Nullable Thread thread) {
        super(global, thread);
    }

    @Override
    public void weakAdd(long amount) {
        requireNotNegative(amount, "amount");
        add(amount);
    }

    @Override
    public long strongAdd(long amount) {
        requireNotNegative(amount, "amount");
        return super.strongAdd(amount);
    }

    static final class Global extends AbstractCounterGlobal<PCounterView> {
        Global(MergePolicy policy) {
            super(policy);
        }

        @Override
        protected PCounterView createView(@Nullable Thread thread) {
            return new PCounterView(this, thread);
        }
    }
}
