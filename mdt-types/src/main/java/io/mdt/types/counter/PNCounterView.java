package io.mdt.types.counter;

import io.mdt.core.MergePolicy;
import org.jspecify.annotations.Nullable;

/** The local view of a counter that goes both ways. */
final class PNCounterView extends CountView implements PNCounter.View {
    private PNCounterView(Global global, @Nullable Thread thread) {
        super(global, thread);
    }

    @Override
    public void weakIncrement() {
        addWeakly(1);
    }

    @Override
    public void weakDecrement() {
        addWeakly(-1);
    }

    @Override
    public void weakAdd(long amount) {
        addWeakly(amount);
    }

    @Override
    public long strongIncrement() {
        return addStrongly(1);
    }

    @Override
    public long strongDecrement() {
        return addStrongly(-1);
    }

    @Override
    public long strongAdd(long amount) {
        return addStrongly(amount);
    }

    static final class Global extends CountGlobal<PNCounterView> {
        Global(MergePolicy policy) {
            super(policy);
        }

        @Override
        protected PNCounterView createView(@Nullable Thread thread) {
            return new PNCounterView(this, thread);
        }
    }
}
