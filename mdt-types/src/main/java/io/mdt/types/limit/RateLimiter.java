package io.mdt.types.limit;

import static io.mdt.core.internal.Arguments.requireNotNegative;
import static io.mdt.core.internal.Arguments.requirePositive;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.mdt.core.internal.Wakeup;
import java.time.Duration;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/**
 * A limit on how often something happens, in place of the limiters of Guava, Bucket4j or Resilience4j. It is a token
 * bucket that starts full. In any span of time it grants at most its burst plus what its rate adds in that span, and no
 * fraction of a token is lost to rounding.
 *
 * <pre>{@code
 * RateLimiter limiter = RateLimiter.create(1000, Duration.ofSeconds(1));
 * if (!limiter.tryAcquire()) {
 *     System.out.println("try again in " + limiter.timeUntil(1));
 * }
 * }</pre>
 *
 * <p>When threads compete for it, it caches up to 1 % of the burst in a few stocks per core, and grants those tokens
 * without reading the clock. It refuses nothing that the textbook bucket would grant with that much to spare, so with a
 * burst under 100 it is the textbook bucket. It has no thread, and takes at most 200 bytes with compressed references,
 * so a map can hold one per client. Stocks come on top, each the size of a view, but only the last 64 limiters that
 * started a cache have any.
 *
 * <p>Threads that wait for the same number of permits take turns. A newcomer may pass them, and a small request a large
 * one. Every method throws {@link IllegalArgumentException} for a number of permits that is negative or more than the
 * burst.
 */
public final class RateLimiter {
    private static final LongSupplier SYSTEM_CLOCK = System::nanoTime;

    // Another clock may stand still or jump, so a waiter looks at it ever more rarely, but not too rarely.
    private static final long FIRST_NAP_NANOS = MICROSECONDS.toNanos(50);
    private static final long LONGEST_NAP_NANOS = MILLISECONDS.toNanos(50);

    private final SharedBucket bucket;

    RateLimiter(SharedBucket bucket) {
        this.bucket = bucket;
    }

    /**
     * Returns a limiter that gains so many permits in each period, evenly, and holds as many.
     *
     * @throws IllegalArgumentException as {@link #builder} does
     */
    public static RateLimiter create(long permits, Duration per) {
        return builder(permits, per).build();
    }

    /**
     * Returns a builder of such limiters, with which the burst and the clock can be set.
     *
     * @throws IllegalArgumentException if an argument is not positive, or {@code per} is over 292 years
     */
    public static Builder builder(long permits, Duration per) {
        return new Builder(permits, per);
    }

    /** Takes one permit if it is there, and returns whether it did. */
    public boolean tryAcquire() {
        return bucket.tryTake(1);
    }

    /** Takes so many permits if all are there, and returns whether it did. */
    public boolean tryAcquire(long permits) {
        checkAmount(permits);
        return permits == 0 || bucket.tryTake(permits);
    }

    /**
     * Does {@link #acquire(long)}, but returns false once the timeout has passed, or as soon as it is clear that the
     * permits cannot come in time. The timeout is in real time, whatever the limiter's clock.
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

    /**
     * Returns how long it takes until so many permits are there, if nobody takes any meanwhile. It is zero if they are.
     */
    public Duration timeUntil(long permits) {
        checkAmount(permits);
        return bucket.timeUntil(permits);
    }

    /** Shows the burst, and does not read the clock. */
    @Override
    public String toString() {
        return "RateLimiter[burst=" + bucket.burst + "]";
    }

    private void checkAmount(long permits) {
        requireNotNegative(permits, "permits");
        if (permits > bucket.burst) {
            throw new IllegalArgumentException("permits must be at most the burst of " + bucket.burst + ": " + permits);
        }
    }

    private boolean acquireWithin(long permits, long nanos) throws InterruptedException {
        checkAmount(permits);
        Wakeup.checkNotInterrupted();
        if (permits == 0 || bucket.tryTake(permits)) {
            return true;
        }
        if (nanos <= 0 || nanosUntil(permits) > nanos) {
            return false;
        }
        SharedBucket.Turn turn = bucket.joinWaiters(permits);
        try {
            return awaitTurn(turn.first, permits, nanos);
        } finally {
            turn.leave();
        }
    }

    private boolean awaitTurn(Lock turn, long permits, long nanos) throws InterruptedException {
        long start = System.nanoTime();
        if (!turn.tryLock(nanos, NANOSECONDS)) {
            return bucket.tryTake(permits);
        }
        try {
            return awaitInTurn(permits, nanos, start);
        } finally {
            turn.unlock();
        }
    }

    private boolean awaitInTurn(long permits, long nanos, long start) throws InterruptedException {
        for (long nap = FIRST_NAP_NANOS; !bucket.tryTake(permits); nap = Math.min(2 * nap, LONGEST_NAP_NANOS)) {
            long needed = nanosUntil(permits);
            long remaining = Wakeup.remaining(nanos, start);
            if (needed > remaining) {
                return bucket.tryTake(permits);
            }
            long onOtherClock = Math.min(Math.max(needed, nap), LONGEST_NAP_NANOS);
            LockSupport.parkNanos(this, bucket.clock == SYSTEM_CLOCK ? needed : Math.min(onOtherClock, remaining));
            Wakeup.checkNotInterrupted();
        }
        return true;
    }

    private long nanosUntil(long permits) {
        return NANOSECONDS.convert(bucket.timeUntil(permits));
    }

    /** Builds limiters, which share nothing but their settings. */
    public static final class Builder {
        private static final Duration LONGEST_PERIOD = Duration.ofNanos(Long.MAX_VALUE);

        private final long permits;
        private final long perNanos;
        private long burst;
        private LongSupplier clock = SYSTEM_CLOCK;

        private Builder(long permits, Duration per) {
            requireNonNull(per, "per");
            if (per.isNegative() || per.isZero() || per.compareTo(LONGEST_PERIOD) > 0) {
                throw new IllegalArgumentException("per must be positive, and at most 292 years: " + per);
            }
            this.permits = requirePositive(permits, "permits");
            this.perNanos = per.toNanos();
            this.burst = permits;
        }

        /**
         * Sets how many permits the limiter starts with and holds at most. The default is those of one period.
         *
         * @throws IllegalArgumentException if {@code burst} is not positive
         */
        public Builder burst(long burst) {
            this.burst = requirePositive(burst, "burst");
            return this;
        }

        /**
         * Sets the source of time, in nanoseconds from any origin, as {@link System#nanoTime()} is by default. It may
         * wrap. The limiter calls it from any thread, also under its lock, so it must be quick and not use the limiter.
         */
        public Builder clock(LongSupplier nanos) {
            this.clock = requireNonNull(nanos, "nanos");
            return this;
        }

        /** Returns a new limiter that is full. */
        public RateLimiter build() {
            return new RateLimiter(new SharedBucket(permits, perNanos, burst, clock));
        }
    }
}
