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
        return tryAddToOpenView(amount);
    }

    /**
     * Does {@link #tryAdd} without its checks, for {@link BoundedCounter}'s own methods: a view that was just looked up
     * is open, and is the caller's.
     */
    boolean tryAddToOpenView(long amount) {
        enterGuard();
        return tryAddAndLeaveGuard(amount);
    }

    boolean tryAddAndLeaveGuard(long amount) {
        if (amount > roomLeft() && !findMoreRoomOrLeaveGuard(amount)) {
            return false;
        }
        addAndLeaveGuard(amount);
        return true;
    }

    private boolean findMoreRoomOrLeaveGuard(long amount) {
        if (!global.room().mightFit(amount)) {
            leaveGuard();
            return false;
        }
        return findRoomOrLeaveGuard(global.room(), amount);
    }

    @Override
    protected void release() {
        global.room().takeBackFrom(this);
    }
}
