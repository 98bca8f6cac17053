package io.mdt.types.internal;

import static io.mdt.core.internal.Step.NOTHING;

import io.mdt.core.internal.Guard;
import io.mdt.core.internal.GuardedObject;
import io.mdt.core.internal.Step;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a bounded type has left to give: a budget, places in a queue, permits or tokens. The merge lock guards all of
 * it, unless a method says otherwise.
 *
 * @param <G> the type of the views or stocks that reserve it
 */
public class Room<G extends Guard> {
    /*
     * Design: the reserving of room.
     *
     * A bound must never be passed, and a request must be refused only if it really does not fit. One shared count
     * would give both, but every update would write it. So a view reserves room ahead, and then uses it without asking
     * anyone.
     *
     * The invariants:
     *
     * 1. Each unit of room is in exactly one place: unreserved, here; reserved by a view (Guard.room); or used. Room
     *    moves between here and a view only under the merge lock.
     * 2. An owner uses or returns room only in its guard. So the holder of the lock can exclude the owner and take back
     *    all that is unused, even from a thread that is parked or dead.
     * 3. Nothing is refused before all unused room has been taken back from the views, which is called gathering. Their
     *    owners are all paused for that. If they were visited one by one, room that one of them returns could slip
     *    behind the gatherer while another uses what lies ahead, and the sum would be of no single instant.
     *
     * Follow one update. It enters its guard, and usually finds enough room there and uses it. Otherwise it leaves the
     * guard, since no owner may wait for the lock in there, and takes the lock. It adds the room that has come from
     * elsewhere, such as the places of dequeued elements (replenish). If too little is unreserved even then, it
     * gathers, and then tries whatever else the type has (lastResort). If the amount fits, the view gets it and a share
     * of the rest: half of that, divided by the number of views. The update tries again before it releases the lock, so
     * nobody can take the new room away first, and it cannot starve.
     *
     * The shares shrink with the room, so far from the bound a view seldom comes back, and close to it every update
     * takes the lock. At the bound, each refusal would pause every owner. So a gathering notes how much there was, and
     * the bounded counter and the permits refuse larger requests without the lock until someone announces new room
     * (mightFit). The queue and the rate limiter cannot use that, since dequeues and time make room unannounced.
     *
     * Rejected: a fixed share for each view, which refuses while other views sit on room; shares of a fixed size, which
     * are too small far from the bound and too large near it; and asking owners to give room back, which an idle thread
     * never does.
     */

    private static final long UNKNOWN = Long.MAX_VALUE;

    private final GuardedObject<G> object;

    // These are made once, so that gathering allocates nothing.
    private final Consumer<G> takeBack = this::takeBackWhenOutside;
    private final Runnable takeAllBack = this::takeAllBack;

    private long unreserved;

    /**
     * All the room that the last {@link #gather()} found, or {@link #UNKNOWN} if some may have come since. It is read
     * without the lock, and {@link #expectReturn()} also resets it without.
     */
    private volatile long mostThatFits = UNKNOWN;

    /** Creates so much unreserved room for the guards of {@code object}. */
    @SuppressWarnings("this-escape") // No method is called before the room is in use.
    public Room(GuardedObject<G> object, long unreserved) {
        this.object = object;
        this.unreserved = unreserved;
    }

    /** Adds the room that has come from elsewhere, if that is cheap to find out. */
    protected void replenish() {}

    /** Lets a type add room by costlier means, after {@link #gather()} has found less than {@code amount}. */
    protected void lastResort(long amount) {}

    /** Lets a type act at the end of each {@link #gather()}, while the owners are still paused. */
    protected void gathered() {}

    /**
     * Returns false only if {@code amount} does not fit, and needs no lock. It is for types that announce all new room
     * with {@link #add} or {@link #expectReturn()}.
     */
    public final boolean mightFit(long amount) {
        return amount <= mostThatFits;
    }

    /**
     * Announces that room is about to come back, so that {@link #mightFit} stops refusing. An owner calls it in the
     * guard, before it returns room to its view. It needs no lock.
     */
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

    /** Does {@link #makeAvailable} without {@link #lastResort}, which is the only step that can throw. */
    public final boolean findAvailable(long amount) {
        if (amount > unreserved) {
            replenish();
        }
        return amount <= unreserved || amount <= gather();
    }

    /** Takes all room back from the views, and returns how much there was at that instant. */
    public final long gather() {
        object.runPaused(takeAllBack);
        return unreserved;
    }

    private void takeAllBack() {
        object.forEach(takeBack);
        mostThatFits = unreserved;
        gathered();
    }

    private void takeBackWhenOutside(G holder) {
        object.awaitOwner(holder);
        takeBackFrom(holder);
    }

    /** Takes back what one view has not used. Its owner is outside the guard, and stays there. */
    public final void takeBackFrom(G holder) {
        unreserved += holder.room;
        holder.room = 0;
    }

    /**
     * Makes an update whose {@code step} has been refused for lack of room, if {@code amount} fits, and returns whether
     * it did. It takes the merge lock.
     *
     * @param own the caller's view, or null if it borrows one
     */
    public final <A> boolean reserveAndUpdate(@Nullable G own, Step<G, A, Object> step, A argument, long amount) {
        return object.updateUnderLock(
                own, holder -> tryReserve(holder, amount) && step.apply(holder, argument, NOTHING, amount));
    }

    private boolean tryReserve(G holder, long amount) {
        replenish();
        if (!makeAvailable(amount)) {
            return false;
        }
        long granted = amount + (unreserved - amount) / (2L * object.count());
        holder.room += granted;
        unreserved -= granted;
        return true;
    }
}
