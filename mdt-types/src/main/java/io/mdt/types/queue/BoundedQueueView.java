package io.mdt.types.queue;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** The local view of a queue with a capacity. It appends in the guard, so that its room can be taken back. */
final class BoundedQueueView<E> extends QueueView<E> {
    private final BoundedQueueGlobal<E> global;

    /** How long the log may get. Written under the merge lock while the owner is outside the guard. */
    private long ceiling;

    BoundedQueueView(BoundedQueueGlobal<E> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    @Override
    public boolean weakEnqueue(E element) {
        requireNonNull(element, "element");
        checkOpen();
        enterGuard();
        if (total() == ceiling) {
            leaveGuard();
            if (!tryEnterWithRoom()) {
                return false;
            }
        }
        appendAndLeaveGuard(element);
        return true;
    }

    /** It enters the guard before it unlocks, so that nobody can take the new room away. */
    private boolean tryEnterWithRoom() {
        global.lock();
        try {
            long room = global.reserve();
            ceiling += room;
            if (room > 0) {
                enterGuardUnderLock();
            }
            return room > 0;
        } finally {
            global.unlock();
        }
    }

    /** A view that has used all its room is passed without disturbing its owner. */
    @Override
    protected void release() {
        if (publishedTotal() == ceiling) {
            return;
        }
        excludeOwner();
        long length = publishedTotal();
        global.takeBack(ceiling - length);
        ceiling = length;
        admitOwner();
    }
}
