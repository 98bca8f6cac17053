package io.mdt.types.counter;

import org.jspecify.annotations.Nullable;

/** The local view of a counter that goes both ways. */
final class PNCounterView extends AbstractCounterView implements PNCounter.View {
    PNCounterView(PNCounterGlobal global, @Nullable Thread thread) {
        super(global, thread);
    }

    @Override
    public void weakDecrement() {
        add(-1);
    }

    @Override
    public void weakAdd(long amount) {
        add(amount);
    }

    @Override
    public long strongDecrement() {
        return strongAdd(-1);
    }
}
