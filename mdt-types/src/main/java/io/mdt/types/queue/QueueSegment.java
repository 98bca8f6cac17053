package io.mdt.types.queue;

import io.mdt.core.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A run of slots in a producer's array, as one link of the global queue. Whoever moves {@link #claimed} past a slot
 * owns it, and reads and clears it plainly: the slot was filled before the release that made it reachable.
 */
final class QueueSegment {
    /**
     * The {@link #origin} of a segment that a drain has claimed, and may put back at the head. Its elements have no
     * place in the numbering.
     */
    static final long PUT_BACK = Long.MIN_VALUE;

    /** What {@link #claimed} is while the segment is being split. */
    static final int SEALED = -1;

    private static final VarHandle CLAIMED = Handles.field(MethodHandles.lookup(), "claimed", int.class);
    private static final VarHandle END = Handles.field(MethodHandles.lookup(), "end", int.class);
    private static final VarHandle NEXT = Handles.field(MethodHandles.lookup(), "next", QueueSegment.class);

    final @Nullable Object[] slots;

    /**
     * This segment's place in the order of appending, which it shares with the parts that are split off it or put back.
     */
    final long serial;
    /** What to add to a slot's index to get its element's number, which is how many were appended before it. */
    final long origin;

    /** The first slot that no consumer has claimed. Consumers move it by compare-and-set, never past the end. */
    volatile int claimed;
    /** The slot after the last. Mergers move it on, but only while {@link #next} is null. */
    volatile int end;
    /**
     * The following segment, which a merger sets. Once the head has passed this segment it links to itself, so that
     * garbage keeps nothing alive.
     */
    volatile @Nullable QueueSegment next;

    QueueSegment(@Nullable Object[] slots, int from, int to, long serial, long origin) {
        this.slots = slots;
        this.serial = serial;
        this.origin = origin;
        // Plain writes: a new segment reaches other threads only through a volatile write.
        CLAIMED.set(this, from);
        END.set(this, to);
    }

    boolean tryClaim(int from, int to) {
        return CLAIMED.compareAndSet(this, from, to);
    }

    /** Returns the number of unclaimed slots of a segment that only the caller can reach. */
    int length() {
        return end - claimed;
    }

    /**
     * Removes an element unless a consumer has claimed it. The merge lock is held.
     *
     * <p>An element in the middle cannot be claimed, and moving its neighbours would mislead iterators. So the segment
     * is used up at once, and followed by two new ones for the slots on either side. It is sealed meanwhile, which
     * makes every claim fail, and the last write publishes the new ones.
     *
     * @return the segment that now holds the slots behind the element, or null if it was not removed
     */
    @Nullable
    QueueSegment tryRemove(int slot) {
        while (true) {
            int first = claimed;
            if (first > slot) {
                return null;
            }
            QueueSegment behind = first == slot ? tryClaimFirst(slot) : trySplit(first, slot);
            if (behind != null) {
                slots[slot] = null;
                return behind;
            }
        }
    }

    private @Nullable QueueSegment tryClaimFirst(int slot) {
        return tryClaim(slot, slot + 1) ? this : null;
    }

    /**
     * Splits this segment around a slot, unless a consumer has claimed {@code first}. Nothing is allocated or called
     * while it is sealed, so no error can leave it so.
     */
    private @Nullable QueueSegment trySplit(int first, int slot) {
        QueueSegment inFront = new QueueSegment(slots, first, slot, serial, origin);
        QueueSegment behind = new QueueSegment(slots, slot + 1, end, serial, origin);
        inFront.next = behind;
        behind.next = next;
        if (!tryClaim(first, SEALED)) {
            return null;
        }
        next = inFront;
        claimed = end;
        return behind;
    }

    /**
     * Takes the used-up segments right behind this one out of the list, except the last, and returns {@link #next}.
     * Without it, removals would pile up empty segments while nobody dequeues. The merge lock is held. They keep their
     * own links, because a consumer may be about to make one of them the head.
     */
    @Nullable
    QueueSegment bypassUsedUp() {
        while (true) {
            QueueSegment successor = next;
            if (successor == null || successor == this || successor.claimed < successor.end) {
                return successor;
            }
            QueueSegment beyond = successor.next;
            if (beyond == null || beyond == successor) {
                return successor;
            }
            // A plain write could undo a consumer's unlink().
            boolean unused = NEXT.compareAndSet(this, successor, beyond);
        }
    }

    /**
     * Extends this segment over the next {@code count} slots of its array. For mergers. Without release, a consumer
     * could claim one of them and find it empty.
     */
    void growBy(int count) {
        END.setRelease(this, end + count);
    }

    /**
     * Links a segment that the head has passed to itself, so that it keeps no other alive. No order is needed: whether
     * a thread sees the old successor or this link, it goes back to the head.
     */
    void unlink() {
        NEXT.setOpaque(this, this);
    }
}
