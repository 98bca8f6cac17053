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
import org.jspecify.annotations.Nullable;

/**
 * The elements of the global queue: a linked list of segments. Mergers append under the merge lock, and consumers claim
 * slots at the head without one.
 *
 * <p>A claim is a compare-and-set rather than a fetch-and-add for two reasons. It never overshoots, so the last segment
 * can grow in place and single enqueues allocate nothing. And a consumer that loses a race knows it, and backs off.
 */
final class SegmentList<E> {
    private static final long NO_GAP = -1;
    private static final VarHandle HEAD = Handles.field(MethodHandles.lookup(), "head", Segment.class);

    /** Every segment before it is used up. Consumers move it by compare-and-set. */
    private volatile Segment head = new Segment(new Object[0], 0, 0, 0, 0);
    /** Guarded by the merge lock. */
    private Segment tail = head;

    /** At least the serial of every segment that consumers can reach. Mergers write it before they link one. */
    private volatile long lastSerial;

    /** The highest serial of a segment with a removal that the numbering lacks. Guarded by the merge lock. */
    private long lastGap = NO_GAP;

    /** Appends a stretch of a log with a single write, so consumers see all of it or none. For mergers. */
    void append(Chunk chunk, long from, long to) {
        if (chunk.continues(tail.slots, tail.end, from, to)) {
            tail.growBy((int) (to - from));
            return;
        }
        Chain chain = new Chain(tail.serial, appended());
        chunk.forEachRun(from, to, chain);
        Segment last = requireNonNull(chain.last);
        lastSerial = last.serial;
        tail.next = chain.first;
        tail = last;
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

    /**
     * Claims up to {@code max} elements of the first segment, unless its serial is above {@code mostSerial}. The caller
     * must {@link #transfer} them, and {@link #putBack} any rest.
     */
    @Nullable
    Segment claim(int max, long mostSerial) {
        while (true) {
            Segment segment = firstInUse();
            if (segment == null || segment.serial > mostSerial) {
                return null;
            }
            int from = firstUnclaimed(segment);
            int to = from + Math.min(segment.end - from, max);
            // Allocated before the claim: a target that has run out of memory must not cost us the elements.
            Segment taken = new Segment(segment.slots, from, to, segment.serial, Segment.PUT_BACK);
            if (from < to && segment.tryClaim(from, to)) {
                return taken;
            }
        }
    }

    /** Removes the element that a search once found in this slot, if it is still in the queue. For mergers. */
    boolean remove(Segment found, int slot) {
        // The slot is cleared only after its element has gone for good, so this racing read errs on the safe side.
        if (found.slots[slot] == null) {
            return false;
        }
        // A segment leads to its parts, unless the head has passed it or a failed drain has put them back.
        return removeBehind(found, found.serial, slot) || removeBehind(head, found.serial, slot);
    }

    private boolean removeBehind(Segment start, long serial, int slot) {
        Segment segment = start;
        while (segment != null && (segment.serial <= serial || segment.origin == Segment.PUT_BACK)) {
            Segment behind = segment.serial == serial && slot < segment.end ? segment.tryRemove(slot) : null;
            if (behind != null) {
                tail = segment == tail ? behind : tail;
                lastGap = Math.max(lastGap, serial);
                return true;
            }
            Segment next = segment.next;
            segment = next == segment ? head : next;
        }
        return false;
    }

    long lastSerial() {
        return lastSerial;
    }

    boolean isEmpty() {
        return firstInUse() == null;
    }

    /** Counts the elements, from the number of the first that has one. For mergers, so the tail stands still. */
    long size() {
        if (lastGap != NO_GAP) {
            closeGaps();
        }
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

    /**
     * Numbers the segments anew, backwards from the first one behind all gaps. If consumers have reached a segment, those
     * in front of it get wrong numbers, but they are used up, so nobody reads them.
     */
    private void closeGaps() {
        List<Segment> inFront = new ArrayList<>();
        Segment segment = head;
        while (segment != tail && (segment.serial <= lastGap || segment.origin == Segment.PUT_BACK)) {
            if (segment.origin != Segment.PUT_BACK) {
                inFront.add(segment);
            }
            Segment next = requireNonNull(segment.bypassUsedUp());
            if (next == segment) {
                inFront.clear();
                next = head;
            }
            segment = next;
        }
        for (int index = inFront.size() - 1; index >= 0; index--) {
            Segment behind = segment;
            segment = inFront.get(index);
            segment.origin = behind.origin + behind.claimed - segment.end;
        }
        lastGap = NO_GAP;
    }

    /** Returns how many elements were ever appended. For mergers. */
    long appended() {
        return tail.origin + tail.end;
    }

    Segment head() {
        return head;
    }

    private static int firstUnclaimed(Segment segment) {
        int slot = segment.claimed;
        return slot == Segment.SEALED ? awaitUnsealed(segment) : slot;
    }

    /** A seal lasts for two writes, unless its thread loses the CPU. */
    private static int awaitUnsealed(Segment segment) {
        boolean interrupted = false;
        for (int failures = 0; segment.claimed == Segment.SEALED; failures++) {
            interrupted |= Backoff.nap(segment, failures);
        }
        Backoff.restoreInterrupt(interrupted);
        return segment.end;
    }

    /** Returns the first segment with an unclaimed slot, or null if the queue was empty at some point in the call. */
    private @Nullable Segment firstInUse() {
        while (true) {
            Segment segment = head;
            if (segment.claimed < segment.end) {
                return segment;
            }
            if (segment.next == null) {
                // A failed drain may have put elements in front of this segment since it was the head.
                if (segment == head) {
                    return null;
                }
            } else if (segment.claimed == segment.end && HEAD.compareAndSet(this, segment, segment.next)) {
                // Both were read again. The end is final only once the segment has a successor, and a split puts new
                // segments behind it until it is used up.
                segment.unlink();
            }
        }
    }

    /** Adds claimed elements to {@code target}, and leaves in {@code taken} those that it refuses by throwing. */
    void transfer(Segment taken, Collection<? super E> target) {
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
            taken.claimed = slot;
        }
    }

    void putBack(Segment segment) {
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
        private long serial;
        private long nextNumber;
        private @Nullable Segment first;
        private @Nullable Segment last;

        Chain(long precedingSerial, long firstNumber) {
            this.serial = precedingSerial;
            this.nextNumber = firstNumber;
        }

        @Override
        public void accept(@Nullable Object[] elements, int from, int to) {
            Segment segment = new Segment(elements, from, to, ++serial, nextNumber - from);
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
