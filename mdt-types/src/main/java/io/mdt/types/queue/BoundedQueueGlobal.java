package io.mdt.types.queue;

import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.Wakeup;
import io.mdt.types.internal.Room;
import java.util.Collection;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The global view of a queue with a capacity, and the producers that wait for room.
 *
 * <p>A dequeue returns its room by the very claim that takes the element: producers count the elements that have
 * left the segments when they need room. A drain calls its target with no lock held, and keeps the room of the
 * elements that it has claimed until the target has them, since it puts back any that the target refuses.
 *
 * <p>Whatever makes room wakes one producer, which wakes the next if it leaves some.
 */
final class BoundedQueueGlobal<E> extends QueueGlobal<E> {
    private final int capacity;
    private final Wakeup producers = new Wakeup();
    private final Room<QueueView<E>> room;

    /**
     * How many elements drains have claimed and may yet put back. It is raised under the merge lock. It is an object
     * rather than a field with a {@code VarHandle}, whose first use allocates and so could fail after a claim.
     */
    private final AtomicInteger inTransfer = new AtomicInteger();

    BoundedQueueGlobal(int capacity, MergePolicy policy) {
        super(policy);
        this.capacity = capacity;
        this.room = new QueueRoom();
    }

    @Override
    boolean enqueue(E element, long nanos) throws InterruptedException {
        return super.enqueue(element, 0) || (nanos > 0 && awaitRoomFor(element, nanos));
    }

    @Override
    boolean enqueueLocked(E element) {
        if (!room.makeAvailable(1)) {
            return false;
        }
        appendLocked(element);
        room.take(1);
        return true;
    }

    @Override
    int remainingCapacity() {
        return callLocked(() -> {
            mergeAllLocked();
            return capacity - (int) segments.size() - inTransfer.get();
        });
    }

    @Override
    void elementsLeft() {
        producers.signal();
    }

    @Override
    int drainOneClaim(Collection<? super E> target, int max, long lastSerial) {
        // A consumer that polls an empty queue would otherwise keep the lock's cache line from the producers.
        if (segments.isEmpty()) {
            return 0;
        }
        Claim claim = new Claim();
        QueueSegment taken = callLocked(() -> claim.take(max, lastSerial));
        if (taken == null) {
            return 0;
        }
        try {
            segments.transfer(taken, target);
        } finally {
            if (taken.length() > 0) {
                lock.run(claim);
            } else {
                claim.run();
            }
            producers.signal();
        }
        return claim.count;
    }

    @Override
    protected QueueView<E> createView(@Nullable Thread thread) {
        return new QueueView<>(this, room, thread);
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
        return callLockedInterruptibly(() -> {
            boolean enqueued = enqueueLocked(element);
            if (enqueued && producers.waiters() > 1 && room.findAvailable(1)) {
                producers.signal();
            }
            return enqueued;
        });
    }

    /**
     * Elements on their way to a drain's target. They leave the segments, and return there, under the merge lock. Or a
     * producer could find them neither there nor in transfer and take their room, or in both and find the queue full.
     * It is made before the claim, so that ending it allocates nothing.
     */
    private final class Claim implements Runnable {
        private @Nullable QueueSegment taken;
        private int count;

        @Nullable
        QueueSegment take(int max, long lastSerial) {
            taken = segments.claim(max, lastSerial);
            count = taken == null ? 0 : taken.length();
            inTransfer.addAndGet(count);
            return taken;
        }

        /** Puts back what the target has not taken, and frees the room of the others. */
        @Override
        public void run() {
            putBack(requireNonNull(taken));
            inTransfer.addAndGet(-count);
        }
    }

    private final class QueueRoom extends Room<QueueView<E>> {
        /** How many elements had left the queue for good at the last {@link #replenish()}. */
        private long left;

        QueueRoom() {
            super(BoundedQueueGlobal.this, capacity);
        }

        /**
         * Adds the room of the elements that have left since the last call. That reads the consumers' end of the queue,
         * so a strong enqueue does it only when it knows of no room.
         */
        @Override
        protected void replenish() {
            long nowLeft = segments.appended() - segments.size() - inTransfer.get();
            add(nowLeft - left);
            left = nowLeft;
        }

        /** Before the queue says no, it merges the views, so that consumers can make room. */
        @Override
        protected void lastResort(long amount) {
            mergeAllLocked();
            replenish();
        }
    }
}
