package io.mdt.types.counter;

import static io.mdt.core.internal.Arguments.requireNotNegative;

import org.jspecify.annotations.Nullable;

/** The local view of a bounded counter. It adds in the guard, so that its room can be taken back at any time. */
final class BoundedCounterView extends AbstractCounterView implements BoundedCounter.View {
    private final BoundedCounterGlobal global;

    BoundedCounterView(BoundedCounterGlobal global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    @Override
    public boolean tryIncrement() {
        return tryAdd(1);
    }

    @Override
    public boolean tryAdd(long amount) {
        requireNotNegative(amount, "amount");
        checkOpen();
        return global.tryAdd(this, amount);
    }

    boolean addIfRoom(long amount) {
        if (amount > room) {
            return false;
        }
        room -= amount;
        return addInGuard(amount);
    }

    @Override
    protected void release() {
        global.room().takeBackFrom(this);
    }
}
