package io.mdt.types.queue;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.Backoff;
import io.mdt.core.internal.Handles;
import io.mdt.types.internal.LogChunk;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The elements of the global queue: a linked list of segments. Mergers append under the merge lock, and consumers claim
 * slots at the head without one. A consumer that loses the race for a slot backs off. The design is in {@link
 * QueueGlobal}.
 */
final class QueueSegmentList<E> {
    private static final VarHandle HEAD = Handles.field(MethodHandles.lookup(), "head", QueueSegment.class);

    /** Every segment before it is used up. Consumers move it by compare-and-set. */
    private volatile QueueSegment head = new QueueSegment(new Object[0], 0, 0, 0, 0);
    /** Guarded by the merge lock. */
    private QueueSegment tail = head;

    /** At least the serial of every segment that consumers can reach. Mergers write it before they link one. */
    private volatile long lastSerial;

    /** The removals from the middle that the head has yet to pass, or null if none. Guarded by the merge lock. */
    private @Nullable QueueGaps gaps;

    /** Appends a stretch of a log with a single write, so consumers see all of it or none. For mergers. */
    void append(LogChunk chunk, long from, long to) {
        forgetPassedGaps();
        if (chunk.continues(tail.slots, tail.end, from, to)) {
            tail.growBy((int) (to - from));
            return;
        }
        UnlinkedSegments added = new UnlinkedSegments(tail.serial, appended());
        chunk.forEachRun(from, to, added);
        QueueSegment last = requireNonNull(added.last);
        lastSerial = last.serial;
        tail.next = added.first;
        tail = last;
    }

    /** Removes and returns the first element, or returns null if there is none. */
    @Nullable
    E poll() {
        for (int failures = 0; ; failures++) {
            QueueSegment segment = firstInUse();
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
    QueueSegment claim(int max, long mostSerial) {
        while (true) {
            QueueSegment segment = firstInUse();
            if (segment == null || segment.serial > mostSerial) {
                return null;
            }
            int from = firstUnclaimed(segment);
            int to = from + Math.min(segment.end - from, max);
            // Allocated before the claim: a target that has run out of memory must not cost us the elements.
            QueueSegment taken = new QueueSegment(segment.slots, from, to, segment.serial, QueueSegment.PUT_BACK);
            if (from < to && segment.tryClaim(from, to)) {
                return taken;
            }
        }
    }

    /** Removes the element that a search once found in this slot, if it is still in the queue. For mergers. */
    boolean remove(QueueSegment found, int slot) {
        // The slot is cleared only after its element has gone for good, so this racing read errs on the safe side.
        if (found.slots[slot] == null) {
            return false;
        }
        // A segment leads to its parts, unless the head has passed it or a failed drain has put them back.
        QueueSegment holder = findHolder(found, found.serial, slot);
        if (holder == null) {
            holder = findHolder(head, found.serial, slot);
        }
        return holder != null && removeFrom(holder, slot);
    }

    private @Nullable QueueSegment findHolder(QueueSegment start, long serial, int slot) {
        QueueSegment segment = start;
        while (segment != null && (segment.serial <= serial || segment.origin == QueueSegment.PUT_BACK)) {
            if (segment.serial == serial && segment.claimed <= slot && slot < segment.end) {
                return segment;
            }
            QueueSegment next = segment.bypassUsedUp();
            segment = next == segment ? head : next;
        }
        return null;
    }

    private boolean removeFrom(QueueSegment holder, int slot) {
        if (holder.origin == QueueSegment.PUT_BACK) {
            return holder.tryRemove(slot) != null;
        }
        forgetPassedGaps();
        QueueGaps known = gaps != null ? gaps : new QueueGaps();
        QueueGaps.Gap gap = known.prepare(holder.origin + slot);
        QueueSegment behind = null;
        try {
            behind = holder.tryRemove(slot);
        } finally {
            known.settle(gap, behind != null);
        }
        if (behind == null) {
            return false;
        }
        gaps = known;
        tail = holder == tail ? behind : tail;
        return true;
    }

    /**
     * Lets go of the gaps and used-up segments that removals have left in front of the first element, as
     * {@link #size()} does on its way. For mergers.
     */
    void forgetPassedGaps() {
        if (gaps != null) {
            long unused = size();
        }
    }

    long lastSerial() {
        return lastSerial;
    }

    boolean isEmpty() {
        return firstInUse() == null;
    }

    /**
     * Counts the elements: those that were put back, and all from the number of the first other one to the tail, less
     * the gaps. For mergers, so the tail stands still.
     */
    long size() {
        long putBack = 0;
        QueueSegment segment = head;
        while (true) {
            int claimed = segment.claimed;
            if (segment == tail || (claimed < segment.end && segment.origin != QueueSegment.PUT_BACK)) {
                long firstNumber = segment.origin + claimed;
                return putBack + appended() - firstNumber - removedBehind(firstNumber);
            }
            QueueSegment next = requireNonNull(segment.bypassUsedUp());
            boolean leftBehind = next == segment;
            putBack = leftBehind ? 0 : putBack + segment.end - claimed;
            segment = leftBehind ? head : next;
        }
    }

    private long removedBehind(long firstNumber) {
        long removed = gaps == null ? 0 : gaps.countBehind(firstNumber);
        if (removed == 0) {
            gaps = null;
        }
        return removed;
    }

    /** Returns how many elements were ever appended. For mergers. */
    long appended() {
        return tail.origin + tail.end;
    }

    QueueSegment head() {
        return head;
    }

    private static int firstUnclaimed(QueueSegment segment) {
        int slot = segment.claimed;
        return slot == QueueSegment.SEALED ? awaitUnsealed(segment) : slot;
    }

    /**
     * Waits for a removal to finish splitting the segment, which is then used up, and returns its end. A seal lasts for
     * two writes, unless its thread loses the CPU.
     */
    private static int awaitUnsealed(QueueSegment segment) {
        for (int failures = 0; segment.claimed == QueueSegment.SEALED; failures++) {
            Backoff.nap(segment, failures);
        }
        return segment.end;
    }

    /** Returns the first segment with an unclaimed slot, or null if the queue was empty at some point in the call. */
    private @Nullable QueueSegment firstInUse() {
        while (true) {
            QueueSegment segment = head;
            if (segment.claimed < segment.end) {
                return segment;
            }
            if (segment.next == null) {
                // A failed drain may have put elements in front of this segment since it was the head.
                if (segment == head) {
                    return null;
                }
            } else if (segment.claimed == segment.end && tryMoveHead(segment, requireNonNull(segment.next))) {
                // Both were read again. The end is final only once the segment has a successor, and a split puts new
                // segments behind it until it is used up.
                segment.unlink();
            }
        }
    }

    /** Adds claimed elements to {@code target}, and leaves in {@code taken} those that it refuses by throwing. */
    void transfer(QueueSegment taken, Collection<? super E> target) {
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
            // No call, since the first one to a class may allocate, and the target may have run out of memory.
            for (int delivered = from; delivered < slot; delivered++) {
                taken.slots[delivered] = null;
            }
            taken.claimed = slot;
        }
    }

    void putBack(QueueSegment segment) {
        QueueSegment first;
        do {
            first = head;
            segment.next = first;
        } while (!tryMoveHead(first, segment));
    }

    /**
     * Moves the head. The first run of a {@code VarHandle} call allocates, so {@link #putBack}, which may run with the
     * heap full, shares this call with the ordinary moves of the head.
     */
    private boolean tryMoveHead(QueueSegment from, QueueSegment to) {
        return HEAD.compareAndSet(this, from, to);
    }

    private E elementAt(QueueSegment segment, int slot) {
        return requireNonNull(asElement(segment.slots[slot]));
    }

    @SuppressWarnings("unchecked") // Only elements are appended.
    @Nullable
    E asElement(@Nullable Object content) {
        return (E) content;
    }

    @SuppressWarnings("unchecked") // Only elements are appended.
    private List<E> elementsAt(QueueSegment segment, int from, int to) {
        return (List<E>) Arrays.asList(Arrays.copyOfRange(segment.slots, from, to));
    }

    /** Segments that are linked to each other, but not yet to the queue. */
    private static final class UnlinkedSegments implements LogChunk.RunConsumer {
        private long serial;
        private long nextNumber;
        private @Nullable QueueSegment first;
        private @Nullable QueueSegment last;

        UnlinkedSegments(long precedingSerial, long firstNumber) {
            this.serial = precedingSerial;
            this.nextNumber = firstNumber;
        }

        @Override
        public void accept(@Nullable Object[] elements, int from, int to) {
            QueueSegment segment = new QueueSegment(elements, from, to, ++serial, nextNumber - from);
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
