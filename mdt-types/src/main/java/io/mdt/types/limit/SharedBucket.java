package io.mdt.types.limit;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.MergeLock;
import io.mdt.core.internal.MergeLock.Wait;
import io.mdt.types.internal.Room;
import io.mdt.types.limit.Stocks.Stock;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A token bucket for many threads. It starts as a {@link TokenBucket} under a lock. Once threads keep meeting there, it
 * <em>lends</em> tokens to a cache of {@link Stocks}, from which they are granted without the lock or the clock.
 *
 * <p>Lent tokens stay in the bucket, and so keep it from filling past the burst. It <em>settles</em> by gathering the
 * unused ones, filling up to now, and only then taking out the rest. That books each token no sooner than it was
 * granted, so the limit holds in every span. It costs at most what was lent, and nothing is refused without settling.
 *
 * <p>It extends the plain bucket rather than holding one, and drops what only waiters need, to stay under 200 bytes.
 */
final class SharedBucket extends TokenBucket {
    private static final int BURST_PER_LENT_TOKEN = 100;
    private static final int COLLISIONS_BEFORE_CACHING = 8;
    private static final long NOT_EMPTY = 0;

    final LongSupplier clock;

    private final MergeLock lock = new MergeLock();

    // These are guarded by the lock.
    private long lent;
    private int collisions;
    private @Nullable Map<Long, Turn> turns;

    /**
     * The cache of lent tokens, if there is one. Written under the lock. A cache that has been dropped has no tokens,
     * and gets none.
     */
    private volatile @Nullable Cache cache;

    /**
     * A time before which there is no token, so that an overload is refused without the lock. Written under the lock.
     */
    private volatile long emptyUntil = NOT_EMPTY;

    SharedBucket(long permits, long perNanos, long burst, LongSupplier clock) {
        super(permits, perNanos, burst, clock.getAsLong());
        this.clock = clock;
    }

    /** Takes a positive number of tokens if all are there, and returns whether it did. */
    boolean tryTake(long amount) {
        long until = emptyUntil;
        if (until != NOT_EMPTY && clock.getAsLong() - until < 0) {
            return false;
        }
        Cache seen = cache;
        if (seen == null) {
            return tryTakeUnderLock(amount);
        }
        return seen.stocks.tryTake(seen, amount) || (cache != seen && tryTakeUnderLock(amount));
    }

    Duration timeUntil(long amount) {
        return lock.call(() -> {
            long now = settle();
            publishEmptiness();
            return timeToFill(amount, now);
        });
    }

    /** Counts the caller as a waiter for {@code amount} tokens, until it {@linkplain Turn#leave() leaves}. */
    Turn joinWaiters(long amount) {
        return lock.call(() -> {
            if (turns == null) {
                turns = new HashMap<>();
            }
            Turn turn = turns.computeIfAbsent(amount, Turn::new);
            turn.waiters++;
            return turn;
        });
    }

    private boolean tryTakeUnderLock(long amount) {
        boolean collided = lock.isHeld();
        return lock.call(() -> {
            if (collided && mostLent() > 0 && ++collisions == COLLISIONS_BEFORE_CACHING) {
                collisions = 0;
                startCaching();
            }
            settle();
            return tryTakeSettled(amount);
        });
    }

    private boolean tryTakeSettled(long amount) {
        boolean granted = amount <= tokens();
        take(granted ? amount : 0);
        publishEmptiness();
        return granted;
    }

    private void publishEmptiness() {
        long until = tokens() == 0 ? timeOfNextToken() : NOT_EMPTY;
        if (emptyUntil != until) {
            emptyUntil = until;
        }
    }

    /**
     * Takes back the lent tokens that are unused, fills the bucket up to now, and takes out those that were used.
     * Returns the time that it read. The lock is held.
     */
    private long settle() {
        recallUnused();
        long now = clock.getAsLong();
        fillUntil(now);
        take(lent);
        lent = 0;
        return now;
    }

    private void recallUnused() {
        Cache current = cache;
        if (current != null && lent > 0) {
            long unused = current.gather();
            current.take(unused);
            lent -= unused;
        }
    }

    private long mostLent() {
        return burst / BURST_PER_LENT_TOKEN;
    }

    /**
     * Gives this bucket a cache, if it has none and {@link CachingBuckets} admits it. The lock is held, or no other
     * thread has the bucket.
     */
    void startCaching() {
        if (cache == null && CachingBuckets.tryAdmit(this)) {
            cache = new Cache(new Stocks(lock));
        }
    }

    boolean isCaching() {
        return cache != null;
    }

    /**
     * Drops the cache unless the lock is busy, and returns whether it did. The caller is a thread whose own bucket
     * displaces this one. It runs no user code here, and waits at most for a grant that is under way.
     */
    boolean tryStopCaching() {
        return lock.run(Wait.BRIEFLY, () -> {
            recallUnused();
            cache = null;
        });
    }

    /** The threads that wait for one amount. */
    final class Turn {
        /**
         * Its holder waits for the tokens, and the others for this lock. So a token does not wake them all, and a large
         * request holds up no small one.
         */
        final Lock first = new ReentrantLock(true);

        /** Made beforehand, so that a full heap cannot fail a caller after it has been granted its tokens. */
        private final Runnable countOut;

        private int waiters;

        private Turn(Long amount) {
            countOut = () -> {
                if (--waiters == 0) {
                    requireNonNull(turns).remove(amount);
                    turns = turns.isEmpty() ? null : turns;
                }
            };
        }

        void leave() {
            lock.run(countOut);
        }
    }

    private final class Cache extends Room<Stock> {
        final Stocks stocks;

        Cache(Stocks stocks) {
            super(stocks, 0);
            this.stocks = stocks;
        }

        /**
         * Settles the bucket and, if it has {@code amount}, refills this cache from it. The amount is granted as soon
         * as this returns, so it is taken out of the bucket now, and only the rest is lent.
         */
        @Override
        protected void lastResort(long amount) {
            if (cache != this) {
                return;
            }
            settle();
            if (tryTakeSettled(amount)) {
                lent = Math.min(mostLent(), tokens() / 2);
                add(amount + lent);
            }
        }
    }
}
