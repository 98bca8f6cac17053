package io.mdt.types.internal;

import io.mdt.core.internal.AbstractView;
import io.mdt.core.internal.GlobalView;
import org.jspecify.annotations.Nullable;

/**
 * A view that can reserve {@link Room}, and uses it by raising its running total. It does so in the guard, so that what
 * it has not used can be taken back at any time. A type without a bound reserves none.
 */
public abstract class ReservingView extends AbstractView {
    /** How far the running total may go. Written under the merge lock, in the guard or with the owner excluded. */
    private long ceiling;

    /** Creates a view without room. */
    protected ReservingView(GlobalView<?> global, @Nullable Thread thread) {
        super(global, thread);
    }

    /** Returns the room that is reserved and unused. For an owner in the guard. */
    protected final long roomLeft() {
        return ceiling - total();
    }

    /**
     * Makes sure that this view has room for {@code amount}, and reserves more under the merge lock if need be. The
     * caller is the owner, in the guard. It is in the guard again if this returns true, and outside it if the amount
     * does not fit.
     */
    protected final boolean findRoomOrLeaveGuard(Room room, long amount) {
        if (amount <= roomLeft()) {
            return true;
        }
        leaveGuard();
        return room.tryReserveAndEnter(this, amount);
    }

    final void enterGuardWith(long room) {
        enterGuardUnderLock();
        ceiling += room;
    }

    final long surrenderRoom() {
        excludeOwner();
        try {
            long unused = roomLeft();
            ceiling -= unused;
            return unused;
        } finally {
            admitOwner();
        }
    }
}
