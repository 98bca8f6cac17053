package io.mdt.runtime.keyed;

import io.mdt.runtime.internal.WorkerThreads;
import io.mdt.runtime.keyed.KeyedExecutor.WhenFull;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;

/** The room for tasks that have been accepted and have not started, if there is a capacity. */
@SuppressWarnings("serial")
final class Admission extends Semaphore {
    static final int UNBOUNDED = Integer.MAX_VALUE;

    /** Whether the executor is shut down. A submitter that gets room then passes it on, so that all who wait wake. */
    volatile boolean closed;

    private final int capacity;
    private final WhenFull whenFull;

    Admission(int capacity, WhenFull whenFull) {
        super(capacity);
        this.capacity = capacity;
        this.whenFull = whenFull;
    }

    /** Takes room for one task. A worker overdraws rather than waits, since it may be the one to make room. */
    void enter(boolean mayWait, WorkerThreads workers) {
        checkOpen();
        if (capacity == UNBOUNDED || tryAcquire()) {
            return;
        }
        if (whenFull == WhenFull.REJECT) {
            throw new RejectedExecutionException("the executor is at its capacity of " + capacity + " waiting tasks");
        }
        try {
            if (!mayWait || workers.includesCaller()) {
                reducePermits(1);
            } else {
                acquire();
            }
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new RejectedExecutionException("interrupted while waiting for room", interrupt);
        }
    }

    void leave() {
        if (capacity != UNBOUNDED) {
            release();
        }
    }

    void checkOpen() {
        if (closed) {
            throw new RejectedExecutionException("the executor is shut down");
        }
    }

    /** Forgives any overdraft, and leaves a permit to be passed on. */
    void close() {
        closed = true;
        drainPermits();
        release();
    }
}
