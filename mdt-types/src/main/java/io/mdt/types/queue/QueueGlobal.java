package io.mdt.types.queue;

import static io.mdt.core.internal.Arguments.requireNotNegative;
import static io.mdt.core.internal.Arguments.requirePrivateViews;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.Wakeup;
import io.mdt.types.internal.AppendingGlobal;
import io.mdt.types.internal.LogChunk;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The global view of a queue, and the consumers that wait for it. */
sealed class QueueGlobal<E> extends AppendingGlobal<QueueView<E>> permits BoundedQueueGlobal {
    /*
     * Design: the queue.
     *
     * In an ordinary concurrent queue, every producer writes the one tail for every element. Here a producer appends to
     * a log of its own (AppendingView), and a merge hands the consumers a whole stretch of that log with one write. No
     * element is copied: the global queue is a linked list of segments, and a segment is a range of slots in some
     * producer's array (QueueSegmentList, QueueSegment).
     *
     * The invariants:
     *
     * 1. The tail and the middle of the list change only under the merge lock. Consumers work at the head without it,
     *    except that a drain of a bounded queue takes it to claim and to put back (BoundedQueueGlobal).
     * 2. A slot is filled before the release that makes it reachable, and its element never moves to another slot.
     * 3. Whoever moves a segment's claim index past a slot, by compare-and-set, owns that element, and clears the slot.
     *    So each element leaves exactly once. A view's weak enqueues leave in their order, unless a drain puts some
     *    back after other consumers have passed them.
     *
     * Follow one element. A weak enqueue stores it in the view's log, and publishes the log's new length. A merge reads
     * that length, and links the new slots behind the tail; if they continue the last segment, it only moves that one's
     * end. A strong enqueue does the same under the lock, with a log that belongs to the queue. A consumer finds the
     * first segment that has an unclaimed slot, moving the head past those that are used up, and claims one slot, or a
     * whole range if it drains.
     *
     * Two operations go against that flow. A drain whose target throws puts the rest of its claim back, as a new
     * segment in front of the head. And a removal from the middle seals its segment for a moment, and splits it around
     * the slot. The size is not counted by each operation. Elements are numbered as they are appended, and the size is
     * worked out from the numbers of the first and the last, less those that were removed in between (QueueGaps), plus
     * those that were put back.
     *
     * A consumer that finds nothing merges all views, and only then sleeps. A strong enqueue, or a merge that brings
     * elements, wakes one consumer. So does a weak enqueue whose view was asked for notice, and a consumer asks that of
     * every view before it sleeps. The producer pays no fence, so an enqueue at that very moment can miss the request.
     * The consumer therefore looks again after a millisecond, and ever more rarely from then on. A view gives notice
     * only once for each request, so a consumer that stops waiting wakes the next one if there are elements left, or
     * views to ask again.
     *
     * Rejected: a node for each element, which would cost an allocation in each enqueue and a cache miss in each
     * dequeue; copying the pending elements into one global ring, which would make a merge hold the lock for a time
     * that grows with its batch; and claiming by fetch-and-add, which overshoots the end of a segment, so that the last
     * one could not grow in place.
     */

    private static final long FIRST_NAP_NANOS = MILLISECONDS.toNanos(1);
    private static final long LONGEST_NAP_NANOS = DAYS.toNanos(1);
    private static final int NAP_GROWTH = 16;

    final QueueSegmentList<E> segments = new QueueSegmentList<>();
    private final Wakeup consumers = new Wakeup();

    /** False only if there is no view. Written under the merge lock, and read by consumers without it. */
    private volatile boolean hasViews;

    QueueGlobal(MergePolicy policy) {
        super(requirePrivateViews(policy, "a queue keeps each thread's elements in order"));
    }

    /** Performs the strong enqueue, unless the queue is full. */
    final boolean enqueue(E element) {
        return callLocked(() -> enqueueLocked(element));
    }

    /** Performs the strong enqueue, waiting up to {@code nanos} for room. */
    boolean enqueue(E element, long nanos) throws InterruptedException {
        return callLockedInterruptibly(() -> enqueueLocked(element));
    }

    boolean enqueueLocked(E element) {
        appendLocked(element);
        return true;
    }

    int remainingCapacity() {
        return Integer.MAX_VALUE;
    }

    /** Lets a bounded queue wake a producer after each dequeue and removal. It neither waits nor throws. */
    void elementsLeft() {}

    final @Nullable E dequeue() {
        E element = segments.poll();
        if (element != null) {
            elementsLeft();
        }
        return element;
    }

    /** Dequeues, and merges every view if that is what it takes to find an element. */
    final @Nullable E dequeueExactly() {
        E element = dequeue();
        if (element == null) {
            mergeAll();
            element = dequeue();
        }
        return element;
    }

    /** Dequeues, waiting up to {@code nanos} for an element to appear in any view. */
    final @Nullable E poll(long nanos) throws InterruptedException {
        E element = look(false);
        if (element != null || nanos <= 0) {
            return element;
        }
        consumers.enter();
        try {
            return awaitElement(nanos);
        } finally {
            consumers.leave();
            if (hasViews || !segments.isEmpty()) {
                consumers.signal();
            }
        }
    }

    private @Nullable E awaitElement(long nanos) throws InterruptedException {
        long start = System.nanoTime();
        long napNanos = FIRST_NAP_NANOS;
        while (true) {
            E element = look(true);
            long remaining = Wakeup.remaining(nanos, start);
            if (element != null || remaining <= 0) {
                return element;
            }
            boolean woken = consumers.await(remaining, hasViews ? napNanos : Wakeup.FOREVER);
            napNanos = woken ? FIRST_NAP_NANOS : Math.min(NAP_GROWTH * napNanos, LONGEST_NAP_NANOS);
        }
    }

    /**
     * Does {@link #dequeueExactly()} for a consumer that can be interrupted. If the consumer will sleep on finding
     * nothing, this first asks every view for notice of its next enqueue.
     */
    private @Nullable E look(boolean beforeSleeping) throws InterruptedException {
        E element = dequeue();
        if (element != null) {
            return element;
        }
        callLockedInterruptibly(() -> {
            if (beforeSleeping) {
                requestNotices();
            }
            mergeAllLocked();
            segments.forgetPassedGaps();
            if (hasViews && count() == 0) {
                hasViews = false;
            }
            return null;
        });
        return dequeue();
    }

    /**
     * Moves up to {@code max} elements to {@code target}. It leaves alone the segments that are appended meanwhile, or
     * a steady producer could keep it going for ever.
     */
    final int drainTo(Collection<? super E> target, int max) {
        requireNonNull(target, "target");
        requireNotNegative(max, "max");
        long lastSerial = segments.lastSerial();
        int drained = 0;
        while (drained < max) {
            // The first claim has no bound, so that a drain returns zero only if it found the queue empty.
            int count = drainOneClaim(target, max - drained, drained == 0 ? Long.MAX_VALUE : lastSerial);
            if (count == 0) {
                break;
            }
            drained += count;
        }
        return drained;
    }

    /** Moves one {@linkplain QueueSegmentList#claim claim} to {@code target}, and returns its length. */
    int drainOneClaim(Collection<? super E> target, int max, long lastSerial) {
        QueueSegment taken = segments.claim(max, lastSerial);
        if (taken == null) {
            return 0;
        }
        int count = taken.length();
        try {
            segments.transfer(taken, target);
        } finally {
            putBack(taken);
        }
        return count;
    }

    /** Puts back whatever the target has not taken of a claim. It does not throw. */
    final void putBack(QueueSegment rest) {
        if (rest.length() > 0) {
            segments.putBack(rest);
            // A consumer may have gone to sleep while these elements were away.
            consumers.signal();
        }
    }

    /** Merges every view, and returns the first element that {@code matches}. */
    final @Nullable E findFirst(Predicate<? super E> matches) {
        return callLocked(() -> {
            QueuePosition<E> found = mergeAndSearch().find(matches);
            return found == null ? null : found.element();
        });
    }

    /** Merges every view, and returns the elements in order. */
    final List<QueuePosition<E>> copy() {
        List<QueuePosition<E>> copy = new ArrayList<>();
        runLocked(() -> mergeAndSearch().copyTo(copy));
        return copy;
    }

    /**
     * Merges every view, removes the first match that no consumer claims meanwhile, and returns whether there was one.
     */
    final boolean removeFirst(Predicate<? super E> matches) {
        return callLocked(() -> {
            QueueSearch<E> search = mergeAndSearch();
            for (QueuePosition<E> found = search.find(matches); found != null; found = search.find(matches)) {
                if (removeLocked(found)) {
                    return true;
                }
            }
            return false;
        });
    }

    /** Removes those of the elements that are still there, and returns whether any was. */
    final boolean removeAll(List<QueuePosition<E>> positions) {
        return callLocked(() -> {
            boolean removed = false;
            // From the back, each lies in the first part of what the last removal has split, and is found at once.
            for (int index = positions.size() - 1; index >= 0; index--) {
                removed |= removeLocked(positions.get(index));
            }
            segments.forgetPassedGaps();
            return removed;
        });
    }

    /** Merges every view and drops all elements. The lock keeps producers from adding more meanwhile. */
    final void clear() {
        runLocked(() -> {
            mergeAllLocked();
            E dropped;
            do {
                dropped = dequeue();
            } while (dropped != null);
            segments.forgetPassedGaps();
        });
    }

    final long mergedSize() {
        return callLocked(segments::size);
    }

    private boolean removeLocked(QueuePosition<E> position) {
        boolean removed = segments.remove(position.segment(), position.slot());
        if (removed) {
            elementsLeft();
        }
        return removed;
    }

    private QueueSearch<E> mergeAndSearch() {
        mergeAllLocked();
        return new QueueSearch<>(segments);
    }

    @Override
    protected final void link(LogChunk chunk, long from, long to) {
        segments.append(chunk, from, to);
        consumers.signal();
    }

    @Override
    protected final void admit(QueueView<E> view) {
        if (!hasViews) {
            hasViews = true;
        }
    }

    @Override
    protected final void updateNoticed() {
        consumers.signal();
    }

    @Override
    protected QueueView<E> createView(@Nullable Thread thread) {
        return new QueueView<>(this, null, thread);
    }
}
