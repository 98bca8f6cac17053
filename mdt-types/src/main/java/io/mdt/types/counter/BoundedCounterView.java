package io.mdt.types.counter;

import static io.mdt.core.internal.Arguments.requireNotNegative;

import io.mdt.types.internal.Room;
import org.jspecify.annotations.Nullable;

/** The local view of a bounded counter. It adds in the guard, so that its room can be taken back at any time. */
final class BoundedCounterView extends AbstractCounterView implements BoundedCounter.View, Room.Holder {
    private final BoundedCounterGlobal global;

    private long room;

    // A cache line between that and the next object.
    long afterRoom1, afterRoom2, afterRoom3, afterRoom4, afterRoom5, afterRoom6, afterRoom7;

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
    public long room() {
        return room;
    }

    @Override
    public void setRoom(long room) {
        this.room = room;
    }

    @Override
    protected void release() {
        global.room().takeBackFrom(this);
    }
}
