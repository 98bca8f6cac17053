package io.mdt.runtime.ordered;

import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * One worker's requests, in a ring. One submitter at a time adds, and the owner and thieves take by compare-and-set. A
 * general queue would not do, since a taker must see what the first request is before it decides to take it.
 *
 * <p>A meeting stays first until it is over. So a concurrent request that is first may be run by any worker, provided
 * that the owner waits for the thieves before it arrives at its next meeting.
 */
final class RequestQueue {
    // Indexes into the counts, each on a cache line of its own. All access is volatile.
    private static final int HEAD = 8;
    private static final int THIEVES = HEAD + 1;
    private static final int TAIL = 24;
    private static final int LENGTH = 33;

    /** So few taken requests may stay in the ring, which spares a worker that often sleeps the work of clearing it. */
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
        // One more for the fence that may have to go before a request.
        this.ring = new AtomicReferenceArray<>(2 * Integer.highestOneBit(capacity));
    }

    /** For the submitter. */
    boolean hasRoom() {
        long tail = counts.get(TAIL);
        if (tail - knownHead >= capacity) {
            knownHead = counts.get(HEAD);
        }
        return tail - knownHead < capacity;
    }

    /** For the submitter, who may add two requests after it has seen room. */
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
     * Takes as a thief, who is counted first, so that an owner that sees the head moved also sees the thief. Whatever
     * the result, {@link #thiefLeaves()} must follow.
     */
    boolean trySteal(long head) {
        counts.incrementAndGet(THIEVES);
        return tryTake(head);
    }

    /** Shows the owner what the thief did. */
    void thiefLeaves() {
        counts.decrementAndGet(THIEVES);
    }

    boolean hasThieves() {
        return counts.get(THIEVES) > 0;
    }

    /** For the owner, before it sleeps. Lets go of the requests that have been taken. */
    void forgetTaken() {
        long head = head();
        if (head - forgotten <= MOST_TAKEN_KEPT) {
            return;
        }
        for (long position = Math.max(forgotten, head - ring.length()); position < head; position++) {
            Request<?> request = ring.getAcquire(slotOf(position));
            // The slot is reused only once the tail has come round to it. If that happens after this test, the swap
            // fails.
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
