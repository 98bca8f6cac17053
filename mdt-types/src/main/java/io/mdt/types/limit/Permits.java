package io.mdt.types.limit;

import static io.mdt.core.internal.Arguments.requireNotNegative;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.mdt.core.internal.MergeLock;
import io.mdt.core.internal.Wakeup;
import java.time.Duration;

/**
 * A limit on how many things happen at once, in place of an unfair {@link java.util.concurrent.Semaphore}. Its permits
 * are cached in a few stocks per core, so threads that acquire and release do not fight over one word.
 *
 * <pre>{@code
 * Permits running = Permits.create(100);
 * running.acquire();
 * try {
 *     System.out.println("serving");
 * } finally {
 *     running.release();
 * }
 * }</pre>
 *
 * <p>More permits are never out than exist, a refusal means that they really were not there, and a waiter never sleeps
 * while there are enough for it. It is not fair: a newcomer may pass the waiters, and a small request a large one. Any
 * thread may release, also permits that were never acquired. What a thread did before a release <em>happens-before</em>
 * what another does after an acquire that could not have succeeded without it.
 *
 * <p>Unlike a semaphore's, a release or a {@code tryAcquire} may wait briefly for a lock, when permits move between
 * stocks.
 *
 * <p>Every method throws {@link IllegalArgumentException} for a negative number of permits.
 */
public final class Permits {
    private final MergeLock lock = new MergeLock();
    private final PermitPool pool;
    private final PermitWaiters waiters;

    private Permits(long permits) {
        this.pool = new PermitPool(new Stocks(lock), permits);
        this.waiters = new PermitWaiters(pool, lock);
    }

    /** Returns a limit that starts with so many permits. */
    public static Permits create(long permits) {
        requireNotNegative(permits, "permits");
        return new Permits(permits);
    }

    /** Takes one permit if it is there, and returns whether it did. */
    public boolean tryAcquire() {
        return pool.tryAcquire(1);
    }

    /** Takes so many permits if all are there, and returns whether it did. */
    public boolean tryAcquire(long permits) {
        requireNotNegative(permits, "permits");
        return pool.tryAcquire(permits);
    }

    /**
     * Does {@link #acquire(long)}, but returns false once the timeout has passed. One that is not positive never waits.
     *
     * @throws InterruptedException if the thread is interrupted before the call or while it waits
     */
    public boolean tryAcquire(long permits, Duration timeout) throws InterruptedException {
        return acquireWithin(permits, NANOSECONDS.convert(requireNonNull(timeout, "timeout")));
    }

    /**
     * Takes one permit, and waits for it if need be.
     *
     * @throws InterruptedException if the thread is interrupted before the call or while it waits
     */
    public void acquire() throws InterruptedException {
        acquire(1);
    }

    /**
     * Takes so many permits at once, and holds none of them while it waits.
     *
     * @throws InterruptedException if the thread is interrupted before the call or while it waits
     */
    public void acquire(long permits) throws InterruptedException {
        boolean unused = acquireWithin(permits, Wakeup.FOREVER);
    }

    /** Returns one permit. */
    public void release() {
        release(1);
    }

    /**
     * Returns so many permits.
     *
     * @throws IllegalArgumentException if more than {@link Long#MAX_VALUE} would be available
     */
    public void release(long permits) {
        requireNotNegative(permits, "permits");
        pool.release(permits);
        waiters.wakeIfListening();
    }

    /**
     * Returns how many permits were available at one instant of the call. It gathers the stocks, so it is for
     * monitoring.
     */
    public long available() {
        return lock.call(pool::gather);
    }

    /** Shows what is {@linkplain #available() available}. */
    @Override
    public String toString() {
        return "Permits[available=" + available() + "]";
    }

    private boolean acquireWithin(long permits, long nanos) throws InterruptedException {
        requireNotNegative(permits, "permits");
        Wakeup.checkNotInterrupted();
        return pool.tryAcquire(permits) || (nanos > 0 && waiters.await(permits, nanos));
    }
}
