package io.mdt.types.queue;

import static java.util.Objects.requireNonNull;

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

    private static final VarHandle CLAIMED = Handles.field(MethodHandles.lookup(), "claimed", int.class);
    private static final VarHandle END = Handles.field(MethodHandles.lookup(), "end", int.class);
    private static final VarHandle NEXT = Handles.field(MethodHandles.lookup(), "next", Segment.class);

    final @Nullable Object[] slots;
    /** The queue numbers all elements ever appended. A slot's number is the origin plus its index. */
    final long origin;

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

    /** Without release, a consumer could claim a slot and find it empty. For mergers. */
    void growBy(int count) {
        END.setRelease(this, end + count);
    }

    /** No order is needed: a thread that sees either successor of a segment behind the head goes back to the head. */
    void unlink() {
        NEXT.setOpaque(this, this);
    }

    Object get(int slot) {
        return requireNonNull(slots[slot]);
    }
}
