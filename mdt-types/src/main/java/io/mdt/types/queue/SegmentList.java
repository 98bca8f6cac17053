package io.mdt.types.queue;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.Backoff;
import io.mdt.core.internal.Handles;
import io.mdt.types.internal.Chunk;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The elements of the global queue: a linked list of segments. Mergers append under the merge lock, and consumers claim
 * slots at the head without one.
 *
 * <p>A claim is a compare-and-set rather than a fetch-and-add for two reasons. It never overshoots, so the last segment
 * can grow in place and single enqueues allocate nothing. And a consumer that loses a race knows it, and backs off.
 */
final class SegmentList<E> {
    private static final long SEALED_PARK_NANOS = 20_000;
    private static final VarHandle HEAD = Handles.field(MethodHandles.lookup(), "head", Segment.class);

    /** Every segment before it is used up. Consumers move it by compare-and-set. */
    private volatile Segment head = new Segment(new Object[0], 0, 0, 0);
    /** Guarded by the merge lock. */
    private Segment tail = head;

    /** Appends a stretch of a log with a single write, so consumers see all of it or none. For mergers. */
    void append(Chunk chunk, long from, long to) {
        if (chunk.continues(tail.slots, tail.end, from, to)) {
            tail.growBy((int) (to - from));
            return;
        }
        Chain chain = new Chain(appended());
        chunk.forEachRun(from, to, chain);
        tail.next = chain.first;
        tail = requireNonNull(chain.last);
    }

    /** Removes and returns the first element, or returns null if there is none. */
    @Nullable
    E poll() {
        for (int failures = 0; ; failures++) {
            Segment segment = firstInUse();
            if (segment == null) {
                return null;
            }
            int slot = firstUnclaimed(segment);
            if (slot < segment.end && segment.tryClaim(slot, slot + 1)) {
                E element = elementAt(segment, slot);
                segment.slots[slot] = null;
                return element;
            }
            Backoff.pause(failures);
        }
    }

    /** Moves up to {@code max} elements to {@code target}, with one claim per segment, and returns how many. */
    int drainTo(Collection<? super E> target, int max) {
        int drained = 0;
        while (drained < max) {
            Segment segment = firstInUse();
            if (segment == null) {
                break;
            }
            int from = firstUnclaimed(segment);
            int to = from + Math.min(segment.end - from, max - drained);
            // Allocated before the claim: a target that has run out of memory must not cost us the elements.
            Segment taken = new Segment(segment.slots, from, to, Segment.PUT_BACK);
            if (from < to && segment.tryClaim(from, to)) {
                transfer(taken, target);
                drained += to - from;
            }
        }
        return drained;
    }

    boolean isEmpty() {
        return firstInUse() == null;
    }

    /** Counts the elements, from the number of the first that has one. For mergers, so the tail stands still. */
    long size() {
        long putBack = 0;
        Segment segment = head;
        while (true) {
            int claimed = segment.claimed;
            if (segment == tail || (claimed < segment.end && segment.origin != Segment.PUT_BACK)) {
                return putBack + appended() - (segment.origin + claimed);
            }
            Segment next = requireNonNull(segment.bypassUsedUp());
            boolean leftBehind = next == segment;
            putBack = leftBehind ? 0 : putBack + segment.end - claimed;
            segment = leftBehind ? head : next;
        }
    }

    /** Returns how many elements were ever appended. For mergers. */
    long appended() {
        return tail.origin + tail.end;
    }

    Segment head() {
        return head;
    }

    /** A seal lasts for one array copy, unless its thread loses the CPU. */
    private static int firstUnclaimed(Segment segment) {
        int slot = segment.claimed;
        while (slot == Segment.SEALED) {
            LockSupport.parkNanos(segment, SEALED_PARK_NANOS);
            slot = segment.claimed;
        }
        return slot;
    }

    /** Returns the first segment with an unclaimed slot, or null if the queue was empty at some point in the call. */
    private @Nullable Segment firstInUse() {
        while (true) {
            Segment segment = head;
            if (segment.claimed < segment.end) {
                return segment;
            }
            Segment next = segment.next;
            if (next == null) {
                // A failed drain may have put elements in front of this segment since it was the head.
                if (segment == head) {
                    return null;
                }
            } else if (segment.claimed == segment.end && HEAD.compareAndSet(this, segment, next)) {
                // The end was read again, because it is final only once the segment has a successor.
                segment.unlink();
            }
        }
    }

    private void transfer(Segment taken, Collection<? super E> target) {
        int from = taken.claimed;
        int to = taken.end;
        int slot = from;
        try {
            if (target.getClass() == ArrayList.class) {
                // It takes all or nothing, which other collections do not promise, and many times faster.
                target.addAll(elementsAt(taken, from, to));
                slot = to;
            }
            for (; slot < to; slot++) {
                target.add(elementAt(taken, slot));
            }
        } finally {
            Arrays.fill(taken.slots, from, slot, null);
            if (slot < to) {
                taken.claimed = slot;
                putBack(taken);
            }
        }
    }

    private void putBack(Segment segment) {
        Segment first;
        do {
            first = head;
            segment.next = first;
        } while (!HEAD.compareAndSet(this, first, segment));
    }

    private E elementAt(Segment segment, int slot) {
        return requireNonNull(asElement(segment.slots[slot]));
    }

    @SuppressWarnings("unchecked") // Only elements are appended.
    @Nullable
    E asElement(@Nullable Object content) {
        return (E) content;
    }

    @SuppressWarnings("unchecked") // The same.
    private List<E> elementsAt(Segment segment, int from, int to) {
        return (List<E>) Arrays.asList(Arrays.copyOfRange(segment.slots, from, to));
    }

    /** Segments that are linked to each other, but not yet to the queue. */
    private static final class Chain implements Chunk.RunConsumer {
        private long nextNumber;
        private @Nullable Segment first;
        private @Nullable Segment last;

        Chain(long firstNumber) {
            this.nextNumber = firstNumber;
        }

        @Override
        public void accept(@Nullable Object[] elements, int from, int to) {
            Segment segment = new Segment(elements, from, to, nextNumber - from);
            if (last == null) {
                first = segment;
            } else {
                last.next = segment;
            }
            last = segment;
            nextNumber += to - from;
        }
    }
}
