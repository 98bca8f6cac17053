package io.mdt.types.limit;

import io.mdt.core.internal.MergeLock;
import io.mdt.core.internal.Wakeup;
import java.util.LinkedHashSet;
import java.util.Set;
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

    /** Oldest first, and null while there are none, since a set never shrinks. Guarded by the lock. */
    private @Nullable Set<Waiter> waiters;

    /** The waiter that was woken and has not looked yet. Guarded by the lock. */
    private @Nullable Waiter woken;

    /** Whether a release must look for a waiter to wake. Written under the lock. */
    private volatile boolean listening;

    private static final class Waiter {
        final Wakeup wakeup = new Wakeup();
        final long permits;

        Waiter(long permits) {
            this.permits = permits;
            wakeup.enter();
        }
    }

    PermitWaiters(PermitPool pool, MergeLock lock) {
        this.pool = pool;
        this.lock = lock;
    }

    /** Follows each release. */
    void wakeIfListening() {
        if (listening) {
            lock.lock();
            try {
                wakeNext();
            } finally {
                lock.unlock();
            }
        }
    }

    /** Acquires the permits and returns true, unless a positive time-out passes first. */
    boolean await(long permits, long nanos) throws InterruptedException {
        long start = System.nanoTime();
        Waiter waiter = new Waiter(permits);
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
                giveUp(waiter);
            }
        }
    }

    private boolean acquireOrEnlist(Waiter waiter) {
        lock.lock();
        try {
            if (woken == waiter) {
                woken = null;
            }
            if (waiters == null) {
                waiters = new LinkedHashSet<>();
            }
            waiters.add(waiter);
            long available = listenAndGather();
            boolean acquired = waiter.permits <= available;
            if (acquired) {
                delist(waiter);
            }
            // The permits are taken last, so that no failure can cost them.
            wakeFirstThatFits(acquired ? available - waiter.permits : available);
            pool.take(acquired ? waiter.permits : 0);
            return acquired;
        } finally {
            lock.unlock();
        }
    }

    private void giveUp(Waiter waiter) {
        lock.lock();
        try {
            delist(waiter);
            wakeNext();
        } finally {
            lock.unlock();
        }
    }

    private void delist(Waiter waiter) {
        if (waiters != null && waiters.remove(waiter) && waiters.isEmpty()) {
            waiters = null;
        }
        if (woken == waiter) {
            woken = null;
        }
    }

    private void wakeNext() {
        wakeFirstThatFits(waiters == null || woken != null ? 0 : listenAndGather());
    }

    private long listenAndGather() {
        listening = true;
        return pool.gather();
    }

    private void wakeFirstThatFits(long available) {
        if (waiters != null && woken == null && available > 0) {
            for (Waiter waiter : waiters) {
                if (waiter.permits <= available) {
                    woken = waiter;
                    waiter.wakeup.signal();
                    break;
                }
            }
        }
        listening = waiters != null && woken == null;
    }
}
