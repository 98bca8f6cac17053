package io.mdt.types.counter;

import static io.mdt.core.internal.Arguments.requireNotNegative;

import org.jspecify.annotations.Nullable;

/** The local view of a bounded counter. It adds in the guard, so that its room can be taken back at any time. */
final class BoundedView extends CountView implements BoundedCounter.View {
    private final BoundedGlobal global;

    /** How far the running total may go. Written under the merge lock while the owner is outside the guard. */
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
        if (!addWithinRoom(amount) && !addWithNewRoom(amount)) {
            return false;
        }
        countUpdate();
        return true;
    }

    private boolean addWithinRoom(long amount) {
        enterGuard();
        try {
            if (amount > ceiling - total()) {
                return false;
            }
            publishTotal(total() + amount);
            return true;
        } finally {
            leaveGuard();
        }
    }

    private boolean addWithNewRoom(long amount) {
        if (!global.mightFit(amount)) {
            return false;
        }
        global.lock();
        try {
            release();
            long room = global.reserve(amount);
            if (room == BoundedGlobal.REFUSED) {
                return false;
            }
            ceiling += room;
            publishTotal(total() + amount);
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
