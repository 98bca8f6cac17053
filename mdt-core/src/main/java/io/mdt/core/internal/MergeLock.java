package io.mdt.core.internal;

import java.util.concurrent.locks.AbstractQueuedSynchronizer;

/**
 * A lock that spins briefly and then parks, without pinning a virtual thread. It refuses re-entry, which can only come
 * from user code that runs under it and would find the object half changed.
 */
public final class MergeLock extends AbstractQueuedSynchronizer {
    private static final long serialVersionUID = 1L;

    private static final int FREE = 0;
    private static final int HELD = 1;

    /** Creates a lock that nobody holds. */
    public MergeLock() {}

    /** Takes the lock, ignoring interrupts. */
    public void lock() {
        if (!tryLock()) {
            acquire(HELD);
        }
    }

    /** Takes the lock for a step that must not fail. Queueing allocates, so in a full heap it polls instead. */
    public void lockEvenWithoutMemory() {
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

    /** Takes the lock, unless the thread is interrupted while it waits. */
    void lockInterruptibly() throws InterruptedException {
        if (!tryLock()) {
            acquireInterruptibly(HELD);
        }
    }

    /** Takes the lock if a short spin is enough. */
    public boolean tryLock() {
        if (tryAcquire(HELD)) {
            return true;
        }
        checkNotHeld();
        for (int failures = 0; failures < Backoff.PAUSES_BEFORE_PARKING; failures++) {
            Backoff.pause(failures);
            if (getState() == FREE && tryAcquire(HELD)) {
                return true;
            }
        }
        return false;
    }

    /** Releases the lock, which the calling thread holds. */
    public void unlock() {
        assert isHeldExclusively() : "the lock is not held";
        release(HELD);
    }

    /** Returns whether any thread holds the lock, which may have changed by the return. */
    public boolean isHeld() {
        return getState() == HELD;
    }

    void checkNotHeld() {
        if (isHeldExclusively()) {
            throw Failures.reentry();
        }
    }

    /** The holder is read without ordering: a thread can only find itself there if its own last write put it there. */
    @Override
    protected boolean isHeldExclusively() {
        return getExclusiveOwnerThread() == Thread.currentThread();
    }

    @Override
    protected boolean tryAcquire(int unused) {
        if (!compareAndSetState(FREE, HELD)) {
            return false;
        }
        setExclusiveOwnerThread(Thread.currentThread());
        return true;
    }

    @Override
    protected boolean tryRelease(int unused) {
        setExclusiveOwnerThread(null);
        setState(FREE);
        return true;
    }
}
