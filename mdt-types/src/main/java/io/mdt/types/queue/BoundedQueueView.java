package io.mdt.types.queue;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** The local view of a queue with a capacity. It appends in the guard, so that its room can be taken back. */
final class BoundedQueueView<E> extends QueueView<E> {
    private final BoundedQueueGlobal<E> global;

    BoundedQueueView(BoundedQueueGlobal<E> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    @Override
    public boolean weakEnqueue(E element) {
        requireNonNull(element, "element");
        checkOpen();
        enterGuard();
        if (!findRoomOrLeaveGuard(global.room, 1)) {
            return false;
        }
        appendAndLeaveGuard(element);
        return true;
    }

    @Override
    protected void release() {
        global.room.takeBackFrom(this);
    }
}
