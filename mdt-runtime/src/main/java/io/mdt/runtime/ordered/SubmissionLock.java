package io.mdt.runtime.ordered;

import io.mdt.runtime.internal.Blocking;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The lock that puts several threads' submissions into one order. A thread may take it ahead of those that wait, which
 * is much faster, except after a holder has had to wait for room in a queue. A producer that keeps the queues full
 * holds the lock nearly all the time, and would otherwise keep out other submitters, and a close, for as long as it
 * goes on.
 */
final class SubmissionLock {
    /** A fair lock, whose {@code tryLock} still overtakes the threads that wait. */
    private final ReentrantLock lock = new ReentrantLock(true);

    /** Whether the latest holder has waited for room. Written under the lock, and read by those who come for it. */
    private volatile boolean heldForLong;

    void lock() {
        if (!tryOvertake()) {
            Blocking.managed(lock::lock);
        }
        beginHold();
    }

    /** Takes the lock. An interrupt makes it throw only if the thread has to wait. */
    void lockInterruptibly() throws InterruptedException {
        if (!tryOvertake()) {
            Blocking.managed(lock::lockInterruptibly);
        }
        beginHold();
    }

    /**
     * Keeps other threads from overtaking those that wait, until the lock is next taken. The holder calls it before it
     * waits for room.
     */
    void noteLongHold() {
        heldForLong = true;
    }

    void unlock() {
        lock.unlock();
    }

    private boolean tryOvertake() {
        return !(heldForLong && lock.hasQueuedThreads()) && lock.tryLock();
    }

    /**
     * Clears {@link #heldForLong}. It tests first, since a volatile write would cost each submission a memory fence.
     */
    private void beginHold() {
        if (heldForLong) {
            heldForLong = false;
        }
    }
}
