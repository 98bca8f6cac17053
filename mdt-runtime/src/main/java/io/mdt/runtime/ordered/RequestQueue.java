package io.mdt.runtime.ordered;

import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The requests of one worker, its <em>owner</em>, in a ring. One submitter at a time adds. The owner takes by
 * compare-and-set, and so do <em>thieves</em>: workers that steal a request while they wait. A general queue would not
 * do, since a taker must see what the first request is before it decides to take it.
 *
 * <p>A {@linkplain Request meeting} stays first until it is over. So a concurrent request that is first may be run by
 * any worker, provided that the owner waits for the thieves before it arrives at its next meeting.
 */
final class RequestQueue {
    // Indexes into the counts, spaced so that the takers' two counts and the submitter's tail are on different cache
    // lines. All access is volatile.
    private static final int HEAD = 8;
    private static final int THIEVES = HEAD + 1;
    private static final int TAIL = 24;
    private static final int LENGTH = 33;

    /**
     * {@link #forgetTaken} leaves up to this many taken requests in the ring, which spares a worker that often sleeps
     * the work of clearing it.
     */
    private static final int MOST_TAKEN_KEPT = 64;

    final int capacity;

    private final AtomicLongArray counts = new AtomicLongArray(LENGTH);
    private final AtomicReferenceArray<@Nullable Request<?>> ring;

    /** The head as the submitter last saw it, which spares it that cache line. Guarded by the submission lock. */
    private long knownHead;
    /** The ring holds no request from before this position. Only the owner touches it. */
    private long forgotten;

    RequestQueue(int capacity) {
        this.capacity = capacity;
        // The next power of two above the capacity, which leaves a slot for the fence that may have to go before a
        // request.
        this.ring = new AtomicReferenceArray<>(2 * Integer.highestOneBit(capacity));
    }

    /** Returns whether the queue is below its capacity. Only the submitter calls it. */
    boolean hasRoom() {
        long tail = counts.get(TAIL);
        if (tail - knownHead >= capacity) {
            knownHead = counts.get(HEAD);
        }
        return tail - knownHead < capacity;
    }

    /**
     * Appends a request. Only the submitter calls it, at most twice after it has seen room: for a fence and for the
     * request behind it.
     */
    void add(Request<?> request) {
        long tail = counts.get(TAIL);
        ring.setRelease(slotOf(tail), request);
        counts.set(TAIL, tail + 1);
    }

    boolean isEmpty() {
        return counts.get(HEAD) == counts.get(TAIL);
    }

    long size() {
        return counts.get(TAIL) - counts.get(HEAD);
    }

    long head() {
        return counts.get(HEAD);
    }

    /** Returns the request at {@code head}, or null if there is none or the head has moved on. */
    @Nullable
    Request<?> peek(long head) {
        if (head == counts.get(TAIL)) {
            return null;
        }
        Request<?> request = ring.getAcquire(slotOf(head));
        return head == counts.get(HEAD) ? request : null;
    }

    /** Returns whether the first request is a concurrent one. */
    boolean canBeRobbed() {
        Request<?> first = peek(head());
        return first != null && first.meeting == null;
    }

    boolean tryTake(long head) {
        return counts.compareAndSet(HEAD, head, head + 1);
    }

    /**
     * Tries to take the request at {@code head} for a thief. The thief is counted first, so that an owner that sees the
     * head moved also sees the thief. Whatever the result, {@link #thiefLeaves()} must follow.
     */
    boolean trySteal(long head) {
        counts.incrementAndGet(THIEVES);
        return tryTake(head);
    }

    /** Stops counting a thief. An owner that then finds no thieves sees the effects of the stolen request. */
    void thiefLeaves() {
        counts.decrementAndGet(THIEVES);
    }

    boolean hasThieves() {
        return counts.get(THIEVES) > 0;
    }

    /**
     * Clears the slots of requests that have been taken, so that they can be collected. The owner calls it before it
     * sleeps.
     */
    void forgetTaken() {
        long head = head();
        if (head - forgotten <= MOST_TAKEN_KEPT) {
            return;
        }
        for (long position = Math.max(forgotten, head - ring.length()); position < head; position++) {
            Request<?> request = ring.getAcquire(slotOf(position));
            // The slot is reused only once the tail has come round to it. If that happens after this test, the
            // compare-and-set fails.
            if (counts.get(TAIL) < position + ring.length()) {
                ring.compareAndSet(slotOf(position), request, null);
            }
        }
        forgotten = head;
    }

    private int slotOf(long position) {
        return (int) position & (ring.length() - 1);
    }
}
