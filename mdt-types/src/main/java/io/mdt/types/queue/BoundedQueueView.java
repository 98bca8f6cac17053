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
        if (!appendInGuard(element) && !appendWithNewRoom(element)) {
            return false;
        }
        countUpdate();
        return true;
    }

    private boolean appendInGuard(E element) {
        enterGuard();
        try {
            return appendWithinRoom(element);
        } finally {
            leaveGuard();
        }
    }

    private boolean appendWithNewRoom(E element) {
        global.lock();
        try {
            long room = global.reserve();
            ceiling += room;
            return appendWithinRoom(element);
        } finally {
            global.unlock();
        }
    }

    private boolean appendWithinRoom(E element) {
        if (total() == ceiling) {
            return false;
        }
        appendUncounted(element);
        return true;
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
