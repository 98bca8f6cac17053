package io.mdt.core.internal;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;

/**
 * Where threads sleep until something that they wait for may be there. Unlike a {@code Condition} it needs no lock, so
 * a lock-free or wait-free operation can wake them.
 *
 * <p>A waiter calls {@link #enter()}, then looks for what it needs and {@linkplain #await awaits} in turns, and ends
 * with {@link #leave()}. A provider makes its change and then calls {@link #signal()}. If the change and the look are
 * volatile or under one lock, the waiter either sees the change or is counted in time for the signal.
 *
 * <p>A signal wakes one waiter, or is kept for the next that awaits. Signals do not add up, so a waiter that leaves
 * while there may be something for the others must signal in its turn.
 */
public final class Wakeup extends AbstractQueuedSynchronizer {
    /** The time-out of a wait that has none. */
    public static final long FOREVER = Long.MAX_VALUE;

    private static final long serialVersionUID = 1L;
    private static final int CLEAR = 0;
    private static final int SIGNALLED = 1;

    /**
     * How many threads are between {@link #enter()} and {@link #leave()}. It is an object rather than a field with a
     * {@code VarHandle}, whose first use allocates and so could fail a waiter that is leaving with its element.
     */
    private final AtomicInteger waiters = new AtomicInteger();

    /** Creates a place where nobody waits. */
    public Wakeup() {}

    /** Counts the caller as a waiter, which it must be before the look on which it goes to sleep. */
    public void enter() {
        waiters.incrementAndGet();
    }

    /** Undoes {@link #enter()}. */
    public void leave() {
        waiters.decrementAndGet();
    }

    /** Returns how many threads wait. */
    public int waiters() {
        return waiters.get();
    }

    /** Has one waiter look again, if there is any. It neither blocks nor allocates. */
    public void signal() {
        // A state that is set already is no reason to skip this: that signal may have unparked a waiter that was awake.
        if (waiters.get() > 0) {
            release(SIGNALLED);
        }
    }

    /** Starts a wait that an interrupt ends: throws if one has come already, and clears it. */
    public static void checkNotInterrupted() throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }

    /** Returns what is left of a positive time-out that began at {@code start}, by {@link System#nanoTime()}. */
    public static long remaining(long timeoutNanos, long start) {
        return timeoutNanos == FOREVER ? FOREVER : timeoutNanos - (System.nanoTime() - start);
    }

    /**
     * Parks until a signal comes, and returns true, or until one of the two times has passed.
     *
     * @param remainingNanos what is left of the wait's time-out. If it has none, a {@code ForkJoinPool} may add a
     *     worker, as it may for the JDK's queues
     * @param napNanos when the waiter wants to look again of its own accord
     */
    public boolean await(long remainingNanos, long napNanos) throws InterruptedException {
        long nanos = Math.min(remainingNanos, napNanos);
        if (remainingNanos != FOREVER || !(Thread.currentThread() instanceof ForkJoinWorkerThread)) {
            return park(nanos);
        }
        PoolWait wait = new PoolWait(nanos);
        try {
            ForkJoinPool.managedBlock(wait);
        } catch (RejectedExecutionException poolMayNotGrow) {
            wait.block();
        }
        return wait.signalled;
    }

    private boolean park(long nanos) throws InterruptedException {
        if (nanos != FOREVER) {
            return tryAcquireNanos(SIGNALLED, nanos);
        }
        acquireInterruptibly(SIGNALLED);
        return true;
    }

    @Override
    protected boolean tryAcquire(int unused) {
        return compareAndSetState(SIGNALLED, CLEAR);
    }

    @Override
    protected boolean tryRelease(int unused) {
        setState(SIGNALLED);
        return true;
    }

    private final class PoolWait implements ForkJoinPool.ManagedBlocker {
        private final long nanos;
        private boolean signalled;

        PoolWait(long nanos) {
            this.nanos = nanos;
        }

        @Override
        public boolean block() throws InterruptedException {
            signalled = park(nanos);
            return true;
        }

        @Override
        public boolean isReleasable() {
            signalled = signalled || tryAcquire(SIGNALLED);
            return signalled;
        }
    }
}
