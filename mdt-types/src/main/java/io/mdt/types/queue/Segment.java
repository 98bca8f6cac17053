package io.mdt.types.queue;

import io.mdt.core.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A run of slots in a producer's array, as one link of the global queue. Whoever moves {@link #claimed} past a slot
 * owns it, and reads and clears it plainly: the slot was filled before the release that made it reachable.
 */
final class Segment {
    /** The origin of a segment that was put back at the head, whose elements have no place in the numbering. */
    static final long PUT_BACK = Long.MIN_VALUE;

    /** What {@link #claimed} is while an element is being removed from the middle. */
    static final int SEALED = -1;

    private static final VarHandle CLAIMED = Handles.field(MethodHandles.lookup(), "claimed", int.class);
    private static final VarHandle END = Handles.field(MethodHandles.lookup(), "end", int.class);
    private static final VarHandle NEXT = Handles.field(MethodHandles.lookup(), "next", Segment.class);

    final @Nullable Object[] slots;
    /**
     * The origin plus a slot's index counts the elements ever appended that came before it or were removed from behind
     * it. It is not kept up in a segment that is used up and has a successor. Guarded by the merge lock.
     */
    long origin;

    /** The first slot that no consumer has claimed. Consumers move it by compare-and-set, never past the end. */
    volatile int claimed;
    /** The slot after the last. Mergers move it on, but only while {@link #next} is null. */
    volatile int end;
    /** Set by a merger. Once the head has moved on it is this segment, so that garbage keeps nothing alive. */
    volatile @Nullable Segment next;

    Segment(@Nullable Object[] slots, int from, int to, long origin) {
        this.slots = slots;
        this.origin = origin;
        // Plain writes: a new segment reaches other threads only through a volatile write.
        CLAIMED.set(this, from);
        END.set(this, to);
    }

    boolean tryClaim(int from, int to) {
        return CLAIMED.compareAndSet(this, from, to);
    }

    /**
     * Removes an element unless a consumer has claimed it, by moving those before it up. The merge lock is held. The
     * segment is sealed meanwhile, which makes every claim fail, and the last write publishes the moved elements.
     */
    boolean tryRemove(int slot) {
        int first;
        do {
            first = claimed;
            if (first > slot) {
                return false;
            }
        } while (!tryClaim(first, SEALED));
        System.arraycopy(slots, first, slots, first + 1, slot - first);
        slots[first] = null;
        claimed = first + 1;
        return true;
    }

    /**
     * Takes the used-up segments right behind this one out of the list, except the last, and returns {@link #next}.
     * Without it, removals would pile up empty segments while nobody dequeues. The merge lock is held. They keep their
     * own links, because a consumer may be about to make one of them the head.
     */
    @Nullable
    Segment bypassUsedUp() {
        while (true) {
            Segment successor = next;
            if (successor == null || successor == this || successor.claimed < successor.end) {
                return successor;
            }
            Segment beyond = successor.next;
            if (beyond == null || beyond == successor) {
                return successor;
            }
            // A plain write could undo a consumer's unlink().
            boolean unused = NEXT.compareAndSet(this, successor, beyond);
        }
    }

    /** Without release, a consumer could claim a slot and find it empty. For mergers. */
    void growBy(int count) {
        END.setRelease(this, end + count);
    }

    /** No order is needed: a thread that sees either successor of a segment behind the head goes back to the head. */
    void unlink() {
        NEXT.setOpaque(this, this);
    }
}
