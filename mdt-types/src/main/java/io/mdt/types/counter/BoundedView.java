package io.mdt.types.counter;

import static io.mdt.core.internal.Arguments.requireNotNegative;

import org.jspecify.annotations.Nullable;

/** The local view of a bounded counter. It adds in the guard, so that its room can be taken back at any time. */
final class BoundedView extends CountView implements BoundedCounter.View {
    private final BoundedGlobal global;

    /** How far the running total may go. Written under the merge lock by the owner or while it is excluded. */
    private long ceiling;

    BoundedView(BoundedGlobal global, @Nullable Thread thread) {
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

    /** For the object's own methods: a view that was just looked up is open, and is the caller's. */
    boolean tryAddToOpenView(long amount) {
        enterGuard();
        return tryAddAndLeaveGuard(amount);
    }

    boolean tryAddAndLeaveGuard(long amount) {
        if (amount > ceiling - total()) {
            leaveGuard();
            if (!global.mightFit(amount) || !tryEnterWithRoomFor(amount)) {
                return false;
            }
        }
        addAndLeaveGuard(amount);
        return true;
    }

    /** It enters the guard before it unlocks, so that nobody can take the new room away. */
    private boolean tryEnterWithRoomFor(long amount) {
        global.lock();
        try {
            release();
            long room = global.reserve(amount);
            if (room == BoundedGlobal.REFUSED) {
                return false;
            }
            enterGuardUnderLock();
            ceiling += room;
            return true;
        } finally {
            global.unlock();
        }
    }

    @Override
    protected void release() {
        excludeOwner();
        try {
            long total = publishedTotal();
            global.takeBack(ceiling - total);
            ceiling = total;
        } finally {
            admitOwner();
        }
    }
}
