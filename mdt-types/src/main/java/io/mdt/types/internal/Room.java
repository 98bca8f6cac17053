package io.mdt.types.internal;

import io.mdt.core.internal.GlobalView;
import java.util.function.Consumer;

/**
 * What a bounded type has left to give: a budget, places in a queue, permits or tokens.
 *
 * <p>Room is either <em>unreserved</em>, here, or reserved by a {@link ReservingView}, which then uses it without asking
 * again. A view that runs out gets what it needs and a share of the rest, so the shares shrink as the room does. Nothing
 * is refused before all room has been <em>gathered</em> from the views. Their owners are all paused for that, or room that
 * one of them returns could slip behind the gatherer while another uses what lies ahead.
 *
 * <p>The merge lock guards all of it, unless a method says otherwise.
 */
public class Room {
    private static final long UNKNOWN = Long.MAX_VALUE;

    private final GlobalView<? extends ReservingView> global;

    /** Made once, so that gathering allocates nothing. */
    @SuppressWarnings("this-escape") // It is not called before the room is in use.
    private final Consumer<ReservingView> takeBack = this::takeBackFrom;

    private long unreserved;

    /** All the room that there was at the last gathering, unless some has come since. Read without the lock. */
    private volatile long mostThatFits = UNKNOWN;

    /** Creates so much unreserved room for the views of {@code global}. */
    public Room(GlobalView<? extends ReservingView> global, long unreserved) {
        this.global = global;
        this.unreserved = unreserved;
    }

    /** Adds the room that has come from elsewhere, if that is cheap to find out. */
    protected void replenish() {}

    /** Follows a gathering that has found less than {@code amount}, and may add room. */
    protected void lastResort(long amount) {}

    /** Ends each gathering, while the owners are still paused. */
    protected void gathered() {}

    /**
     * Returns false only if {@code amount} does not fit, and needs no lock. It is for types that announce all new room
     * with {@link #add} or {@link #expectReturn()}.
     */
    public final boolean mightFit(long amount) {
        return amount <= mostThatFits;
    }

    /** Comes before an owner returns room to its view, in the guard. It needs no lock. */
    public final void expectReturn() {
        if (mostThatFits != UNKNOWN) {
            mostThatFits = UNKNOWN;
        }
    }

    /** Returns the room that no view holds. */
    public final long unreserved() {
        return unreserved;
    }

    /** Adds unreserved room. */
    public final void add(long amount) {
        expectReturn();
        unreserved += amount;
    }

    /** Uses unreserved room, which must be there. */
    public final void take(long amount) {
        unreserved -= amount;
    }

    /** Returns whether {@code amount} is unreserved, after doing all that can make it so. */
    public final boolean makeAvailable(long amount) {
        if (!findAvailable(amount)) {
            lastResort(amount);
        }
        return amount <= unreserved;
    }

    /** Does the same without the last resort, and so cannot fail. */
    public final boolean findAvailable(long amount) {
        if (amount > unreserved) {
            replenish();
        }
        return amount <= unreserved || amount <= gather();
    }

    /** Takes all room back from the views, and returns how much there was at that instant. */
    public final long gather() {
        global.pauseOwners();
        try {
            global.forEachView(takeBack);
            mostThatFits = unreserved;
            gathered();
            return unreserved;
        } finally {
            global.resumeOwners();
        }
    }

    /** Takes back what one view has not used. */
    public final void takeBackFrom(ReservingView view) {
        unreserved += view.surrenderRoom();
    }

    /** Reserves {@code amount} and a share of the rest for a view, and has the caller enter its guard, if it fits. */
    final boolean tryReserveAndEnter(ReservingView view, long amount) {
        global.lock();
        try {
            replenish();
            if (!makeAvailable(amount)) {
                return false;
            }
            long granted = amount + (unreserved - amount) / (2L * global.viewCount());
            // The guard is entered before the lock is released, so that nobody can take the new room away.
            view.enterGuardWith(granted);
            unreserved -= granted;
            return true;
        } finally {
            global.unlock();
        }
    }
}
