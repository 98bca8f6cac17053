package io.mdt.cluster;

import io.mdt.core.internal.Deadline;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The room that this process holds in one term of a quota. A term is one window, or the quota's whole life if it has no
 * window. Any thread takes from a lease, and one at a time adds to it.
 */
final class Lease {
    final long term;

    private final AtomicLong room = new AtomicLong();
    /**
     * When the lease ends, or null if the quota has no window. It is never later than the end of the window by the
     * database's clock.
     */
    private volatile @Nullable Deadline end;

    Lease(long term) {
        this.term = term;
    }

    /**
     * Takes the amount if all of it is there. Returns the room that is left, or a negative number if there is too
     * little or the lease has ended.
     */
    long tryTake(long amount) {
        if (hasEnded()) {
            return -1;
        }
        while (true) {
            long before = room.get();
            if (before < amount || room.compareAndSet(before, before - amount)) {
                return before - amount;
            }
        }
    }

    /** Takes out, and returns, whatever is over {@code kept}. */
    long takeOver(long kept) {
        return Math.max(0, room.getAndUpdate(before -> Math.min(before, kept)) - kept);
    }

    void add(long amount, @Nullable Deadline newEnd) {
        end = newEnd;
        room.addAndGet(amount);
    }

    /** Returns the room, even if the lease has ended. */
    long room() {
        return room.get();
    }

    long usableRoom() {
        return hasEnded() ? 0 : room.get();
    }

    private boolean hasEnded() {
        Deadline deadline = end;
        return deadline != null && deadline.hasPassed();
    }
}
