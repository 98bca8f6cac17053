package io.mdt.types.queue;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.Backoff;
import io.mdt.core.internal.Wakeup;
import io.mdt.types.internal.Room;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The global view of a queue with a capacity, and the producers that wait for room.
 *
 * <p>A dequeue returns its room by the very claim that takes the element: the room in use is all that was ever granted,
 * less the elements that have left the segments. A drain calls its target with no lock held, and keeps the room of the
 * elements that it has claimed until the target has them, since it puts back any that the target refuses.
 *
 * <p>Whatever makes room wakes one producer, which wakes the next if it leaves some.
 */
final class BoundedQueueGlobal<E> extends QueueGlobal<E> {
    private final int capacity;
    private final Wakeup producers = new Wakeup();

    /** The room ever granted, less what was taken back. Guarded by the merge lock. */
    private long granted;

    /** Room that was unreserved at the last look, and that nobody has had since. Guarded by the merge lock. */
    private long knownRoom;

    /**
     * The elements that drains have claimed and may yet put back. It is raised under the merge lock. It is no field with a
     * handle, whose first use allocates and so could fail after a claim.
     */
    private final AtomicInteger inTransfer = new AtomicInteger();

    BoundedQueueGlobal(int capacity, MergePolicy policy) {
        super(policy);
        this.capacity = capacity;
    }

    /** Returns the room granted to a view, which is zero if the queue is full. The merge lock is held. */
    long reserve() {
        long room = hasRoom() ? Room.share(1, unreserved(), viewCount()) : 0;
        granted += room;
        knownRoom = 0;
        return room;
    }

    /** The merge lock is held. */
    void takeBack(long room) {
        granted -= room;
    }

    @Override
    boolean enqueue(E element, long nanos) throws InterruptedException {
        return super.enqueue(element, 0) || (nanos > 0 && awaitRoomFor(element, nanos));
    }

    @Override
    boolean enqueueLocked(E element) {
        // Looking at the consumers' end of the queue for each element would take its cache line from them.
        if (knownRoom == 0 && hasRoom()) {
            knownRoom = unreserved();
        }
        if (knownRoom == 0) {
            return false;
        }
        appendLocked(element);
        knownRoom--;
        granted++;
        return true;
    }

    @Override
    int remainingCapacity() {
        lock();
        try {
            mergeAllLocked();
            return capacity - (int) segments.size() - inTransfer.get();
        } finally {
            unlock();
        }
    }

    @Override
    void elementsLeft() {
        producers.signal();
    }

    /** Without the lock, a producer could find the elements gone from the segments and not yet in transfer. */
    @Override
    @Nullable
    Segment claim(int max, long lastSerial) {
        // A consumer that polls an empty queue would otherwise keep the lock's cache line from the producers.
        if (segments.isEmpty()) {
            return null;
        }
        lock();
        try {
            Segment taken = super.claim(max, lastSerial);
            if (taken != null) {
                inTransfer.addAndGet(taken.length());
            }
            return taken;
        } finally {
            unlock();
        }
    }

    /** Elements return under the lock, or a producer could count them twice and find the queue full. */
    @Override
    void endClaim(Segment rest, int count) {
        boolean returning = rest.length() > 0;
        if (returning) {
            lockEvenWithoutMemory();
        }
        try {
            super.endClaim(rest, count);
            inTransfer.addAndGet(-count);
        } finally {
            if (returning) {
                unlock();
            }
        }
        producers.signal();
    }

    @Override
    protected QueueView<E> createView(@Nullable Thread thread) {
        return new BoundedQueueView<>(this, thread);
    }

    private boolean awaitRoomFor(E element, long nanos) throws InterruptedException {
        long start = System.nanoTime();
        boolean enqueued = false;
        producers.enter();
        try {
            while (!enqueueAndPassRoomOn(element)) {
                long remaining = Wakeup.remaining(nanos, start);
                if (remaining <= 0) {
                    return false;
                }
                producers.await(remaining, Wakeup.FOREVER);
            }
            enqueued = true;
            return true;
        } finally {
            producers.leave();
            if (!enqueued) {
                // This producer may have been woken for room that it now leaves unused.
                producers.signal();
            }
        }
    }

    private boolean enqueueAndPassRoomOn(E element) throws InterruptedException {
        lockInterruptibly();
        try {
            boolean enqueued = enqueueLocked(element);
            if (enqueued && producers.waiters() > 1 && hasRoomAfterTakingBack()) {
                producers.signal();
            }
            return enqueued;
        } finally {
            unlock();
        }
    }

    /** Queueing for the lock allocates, and a failure would cost the caller the elements that it has claimed. */
    private void lockEvenWithoutMemory() {
        try {
            lock();
        } catch (OutOfMemoryError cannotQueue) {
            boolean interrupted = false;
            for (int failures = 0; !tryLock(); failures++) {
                interrupted |= Backoff.nap(this, failures);
            }
            Backoff.restoreInterrupt(interrupted);
        }
    }

    /** Before it says no, it merges the views, so that consumers can make room. */
    private boolean hasRoom() {
        if (hasRoomAfterTakingBack()) {
            return true;
        }
        mergeAllLocked();
        return unreserved() > 0;
    }

    /** Takes the views' room back only if there is no other. */
    private boolean hasRoomAfterTakingBack() {
        if (unreserved() > 0) {
            return true;
        }
        forEachView(view -> ((BoundedQueueView<E>) view).release());
        return unreserved() > 0;
    }

    private long unreserved() {
        long left = segments.appended() - segments.size();
        return capacity - (granted - left) - inTransfer.get();
    }
}
