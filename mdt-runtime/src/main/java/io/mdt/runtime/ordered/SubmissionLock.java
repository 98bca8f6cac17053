package io.mdt.runtime.ordered;

import io.mdt.runtime.internal.Blocking;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Makes one log of several threads' submissions. A thread may take it ahead of those that wait, which is much faster,
 * except after a holder has had to wait for room. A producer that keeps the queues full holds the lock nearly all the
 * time, and would otherwise keep out other submitters, and a close, for as long as it goes on.
 */
final class SubmissionLock {
    /** It is fair, except in {@code tryLock}. */
    private final ReentrantLock lock = new ReentrantLock(true);

    /** Whether the latest holder has waited for room. Written under the lock, and read by those who come for it. */
    private volatile boolean heldForLong;

    void lock() {
        if (!tryOvertake()) {
            Blocking.managed(lock::lock);
        }
        beginHold();
    }

    /** An interrupt counts only if the thread has to wait. */
    void lockInterruptibly() throws InterruptedException {
        if (!tryOvertake()) {
            Blocking.managed(lock::lockInterruptibly);
        }
        beginHold();
    }

    /** For the holder, before it waits for room. */
    void noteLongHold() {
        heldForLong = true;
    }

    void unlock() {
        lock.unlock();
    }

    private boolean tryOvertake() {
        return !(heldForLong && lock.hasQueuedThreads()) && lock.tryLock();
    }

    /** The flag is not written without need, which would cost each submission a fence. */
    private void beginHold() {
        if (heldForLong) {
            heldForLong = false;
        }
    }
}
