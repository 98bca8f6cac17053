package io.mdt.runtime.keyed;

import io.mdt.runtime.keyed.KeyedExecutor.WhenFull;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;

/** Counts the tasks that have been accepted and have not started against the capacity, if there is one. */
final class Admission {
    static final int UNBOUNDED = Integer.MAX_VALUE;

    private final int capacity;
    private final WhenFull whenFull;
    private final Permits room;

    /** Whether the executor is shut down. A submitter that gets room then passes it on, so that all who wait wake. */
    private volatile boolean closed;

    Admission(int capacity, WhenFull whenFull) {
        this.capacity = capacity;
        this.whenFull = whenFull;
        this.room = new Permits(capacity == UNBOUNDED ? 0 : capacity);
    }

    static RejectedExecutionException shutDown() {
        return new RejectedExecutionException("the executor is shut down");
    }

    /** Takes room for one task. A worker overdraws rather than waits, since it may be the one to make room. */
    void acquire(BooleanSupplier callerIsWorker) {
        if (closed) {
            throw shutDown();
        }
        if (capacity == UNBOUNDED) {
            return;
        }
        if (!room.tryAcquire()) {
            acquireWhenFull(callerIsWorker);
        }
        // However it got the room, that may be the permit which a shutdown left for those who wait.
        if (closed) {
            release();
            throw shutDown();
        }
    }

    private void acquireWhenFull(BooleanSupplier callerIsWorker) {
        if (whenFull == WhenFull.REJECT) {
            throw new RejectedExecutionException("the executor is at its capacity of " + capacity + " waiting tasks");
        }
        if (callerIsWorker.getAsBoolean()) {
            room.overdraw();
            return;
        }
        try {
            room.acquire();
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new RejectedExecutionException("interrupted while waiting for room", interrupt);
        }
    }

    void release() {
        if (capacity != UNBOUNDED) {
            room.release();
        }
    }

    boolean isClosed() {
        return closed;
    }

    void close() {
        closed = true;
        room.open();
    }

    private static final class Permits extends Semaphore {
        private static final long serialVersionUID = 1L;

        Permits(int permits) {
            super(permits);
        }

        void overdraw() {
            reducePermits(1);
        }

        /** Forgives any overdraft, and leaves a permit to be passed on. */
        void open() {
            drainPermits();
            release();
        }
    }
}
