package io.mdt.types.limit;

import io.mdt.core.internal.MergeLock;
import io.mdt.core.internal.Wakeup;
import org.jspecify.annotations.Nullable;

/**
 * The threads that wait for permits.
 *
 * <p>Only one is woken at a time: the oldest whose request fits. Whether or not it gets its permits, it then wakes the
 * next that fits. So releases need do nothing while one is on its way, and a large request holds up no small one.
 *
 * <p>A release enters a stock's guard and then reads {@link #listening}. A waiter sets that flag and then gathers the
 * stocks, which waits for each guard. All of that is volatile, so the waiter finds the permits or the release the flag.
 */
final class PermitWaiters {
    private final PermitPool pool;
    private final MergeLock lock;

    /** Made once, so that a release can wake a waiter in a full heap. */
    private final Runnable wakeNext = this::wakeNext;

    /** Heads a ring of the waiters, oldest first. Changing or walking it allocates nothing. Guarded by the lock. */
    private final Waiter ring = new Waiter(0);

    /** The waiter that was woken and has not looked yet. Guarded by the lock. */
    private @Nullable Waiter woken;

    /** Whether a release must look for a waiter to wake. Written under the lock. */
    private volatile boolean listening;

    private static final class Waiter {
        final Wakeup wakeup = new Wakeup();
        final long permits;

        // Both are itself while it is in no ring.
        Waiter previous = this;
        Waiter next = this;

        Waiter(long permits) {
            this.permits = permits;
            wakeup.enter();
        }
    }

    PermitWaiters(PermitPool pool, MergeLock lock) {
        this.pool = pool;
        this.lock = lock;
    }

    /**
     * Wakes the oldest waiter whose request fits, unless one is on its way already. Each release ends with this call.
     */
    void wakeIfListening() {
        if (listening) {
            lock.run(wakeNext);
        }
    }

    /** Acquires the permits and returns true, unless a positive time-out passes first. */
    boolean await(long permits, long nanos) throws InterruptedException {
        long start = System.nanoTime();
        Waiter waiter = new Waiter(permits);
        Runnable giveUp = () -> {
            delist(waiter);
            wakeNext();
        };
        boolean acquired = false;
        try {
            while (true) {
                acquired = acquireOrEnlist(waiter);
                long remaining = Wakeup.remaining(nanos, start);
                if (acquired || remaining <= 0) {
                    return acquired;
                }
                waiter.wakeup.await(remaining, Wakeup.FOREVER);
            }
        } finally {
            if (!acquired) {
                lock.run(giveUp);
            }
        }
    }

    private boolean acquireOrEnlist(Waiter waiter) {
        return lock.call(() -> {
            if (woken == waiter) {
                woken = null;
            }
            enlist(waiter);
            boolean acquired = waiter.permits <= listenAndGather();
            if (acquired) {
                delist(waiter);
                pool.take(waiter.permits);
            }
            wakeFirstThatFits(pool.unreserved());
            return acquired;
        });
    }

    /** Adds a waiter at the end of the ring. One that is in the ring already keeps its place. */
    private void enlist(Waiter waiter) {
        if (waiter.next == waiter) {
            waiter.previous = ring.previous;
            waiter.next = ring;
            ring.previous.next = waiter;
            ring.previous = waiter;
        }
    }

    private void delist(Waiter waiter) {
        waiter.previous.next = waiter.next;
        waiter.next.previous = waiter.previous;
        waiter.previous = waiter;
        waiter.next = waiter;
        if (woken == waiter) {
            woken = null;
        }
    }

    private void wakeNext() {
        wakeFirstThatFits(hasWaiterToWake() ? listenAndGather() : 0);
    }

    private long listenAndGather() {
        listening = true;
        return pool.gather();
    }

    private void wakeFirstThatFits(long available) {
        for (Waiter waiter = ring.next; available > 0 && woken == null && waiter != ring; waiter = waiter.next) {
            if (waiter.permits <= available) {
                woken = waiter;
                waiter.wakeup.signal();
            }
        }
        listening = hasWaiterToWake();
    }

    private boolean hasWaiterToWake() {
        return ring.next != ring && woken == null;
    }
}
