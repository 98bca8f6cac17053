package io.mdt.types.queue;

import io.mdt.core.MergePolicy;
import io.mdt.types.internal.Room;
import java.util.Collection;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The global view of a queue with a capacity, and the producers that wait for room.
 *
 * <p>A dequeue returns its room by the very claim that takes the element: the room in use is all that was ever granted,
 * less the elements that have left the segments.
 */
final class BoundedQueueGlobal<E> extends QueueGlobal<E> {
    private static final long RETRY_PARK_NANOS = 100_000;

    private final int capacity;
    private final Condition notFull = newCondition();

    /** The room ever granted, less what was taken back. Guarded by the merge lock. */
    private long granted;
    /**
     * Written under the merge lock. A producer counts itself and then looks for room, and a consumer claims and then
     * reads this. All four accesses are volatile, so one of the two sees the other.
     */
    private volatile int waitingProducers;

    BoundedQueueGlobal(int capacity, MergePolicy policy) {
        super(policy);
        this.capacity = capacity;
    }

    /** Returns the room granted to a view, which is zero if the queue is full. The merge lock is held. */
    long reserve() {
        long room = hasRoom() ? Room.share(1, unreserved(), viewCount()) : 0;
        granted += room;
        return room;
    }

    /** The merge lock is held. */
    void takeBack(long room) {
        granted -= room;
    }

    @Override
    boolean enqueue(E element) {
        lock();
        try {
            return enqueueLocked(element);
        } finally {
            unlock();
        }
    }

    @Override
    boolean enqueue(E element, long nanos) throws InterruptedException {
        lock();
        try {
            // Only a producer that has to wait counts itself, since that makes consumers take the lock.
            return enqueueLocked(element) || (nanos > 0 && awaitRoomFor(element, nanos));
        } finally {
            unlock();
        }
    }

    @Override
    int remainingCapacity() {
        mergeAll();
        return capacity - (int) mergedSize();
    }

    @Override
    @Nullable
    E dequeue() {
        if (waitingProducers > 0) {
            // Refused before the claim, or the element would be lost when the lock refuses to wake them.
            checkNotInUserCode();
        }
        E element = segments.poll();
        if (element != null && waitingProducers > 0) {
            wakeProducer();
        }
        return element;
    }

    /** It holds the lock, or the room of elements that a failing target is about to return could be given away. */
    @Override
    int drain(Collection<? super E> target, int max) {
        lock();
        try {
            notFull.signalAll();
            return segments.drainTo(target, max);
        } finally {
            unlock();
        }
    }

    @Override
    void elementsLeft(int count) {
        for (int woken = 0; woken < Math.min(count, waitingProducers); woken++) {
            notFull.signal();
        }
    }

    @Override
    protected QueueView<E> createView(@Nullable Thread thread) {
        return new BoundedQueueView<>(this, thread);
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // The merge lock is held.
    private boolean awaitRoomFor(E element, long nanos) throws InterruptedException {
        waitingProducers++;
        try {
            for (long remaining = nanos; !enqueueLocked(element); remaining = notFull.awaitNanos(remaining)) {
                if (remaining <= 0) {
                    return false;
                }
            }
            return true;
        } catch (Throwable failure) {
            // This producer may have been woken for room that it now leaves unused.
            notFull.signal();
            throw failure;
        } finally {
            waitingProducers--;
        }
    }

    private void wakeProducer() {
        lockEvenWithoutMemory();
        try {
            notFull.signal();
        } finally {
            unlock();
        }
    }

    /** Queueing for the lock allocates, and a failure would cost the caller the element that it has claimed. */
    private void lockEvenWithoutMemory() {
        try {
            lock();
        } catch (OutOfMemoryError cannotQueue) {
            while (!tryLock()) {
                LockSupport.parkNanos(this, RETRY_PARK_NANOS);
            }
        }
    }

    private boolean enqueueLocked(E element) {
        if (!hasRoom()) {
            return false;
        }
        appendLocked(element);
        granted++;
        return true;
    }

    /** Before it says no, it takes the views' room back, and merges them so that consumers can make room. */
    private boolean hasRoom() {
        if (unreserved() > 0) {
            return true;
        }
        forEachView(view -> ((BoundedQueueView<E>) view).release());
        if (unreserved() == 0) {
            mergeAllLocked();
        }
        return unreserved() > 0;
    }

    private long unreserved() {
        long left = segments.appended() - segments.size();
        return capacity - (granted - left);
    }
}
