package io.mdt.types.limit;

import java.math.BigInteger;
import java.time.Duration;

/** The textbook token bucket in exact arithmetic. It is not thread-safe, and is told the time. */
sealed class TokenBucket permits SharedBucket {
    private static final BigInteger NANOS_PER_SECOND = BigInteger.valueOf(1_000_000_000);
    private static final BigInteger MOST_SECONDS = BigInteger.valueOf(Long.MAX_VALUE);

    final long burst;

    // The rate as a fraction: a token is divided into parts, such that a nanosecond adds a whole number of them.
    private final long partsPerToken;
    private final long partsPerNano;

    private long tokens;
    /** How many parts of the next token have accrued. */
    private long parts;
    /** The time up to which it is filled. */
    private long filledAt;

    TokenBucket(long permits, long perNanos, long burst, long now) {
        long common =
                BigInteger.valueOf(permits).gcd(BigInteger.valueOf(perNanos)).longValue();
        this.partsPerToken = perNanos / common;
        this.partsPerNano = permits / common;
        this.burst = burst;
        this.tokens = burst;
        this.filledAt = now;
    }

    final long tokens() {
        return tokens;
    }

    final void take(long amount) {
        tokens -= amount;
    }

    /**
     * Adds the tokens that have accrued up to {@code now}. Only the difference from the last time counts, so the clock
     * may wrap. A clock that goes back adds nothing.
     */
    final void fillUntil(long now) {
        long elapsed = now - filledAt;
        if (elapsed <= 0) {
            return;
        }
        long newParts = elapsed * partsPerNano;
        if (Math.multiplyHigh(elapsed, partsPerNano) == 0 && newParts >= 0 && newParts + parts >= 0) {
            add((newParts + parts) / partsPerToken, (newParts + parts) % partsPerToken);
        } else {
            BigInteger[] split =
                    big(elapsed).multiply(big(partsPerNano)).add(big(parts)).divideAndRemainder(big(partsPerToken));
            add(split[0].min(big(burst)).longValue(), split[1].longValue());
        }
        filledAt = now;
    }

    private void add(long newTokens, long partsLeft) {
        boolean full = newTokens >= burst - tokens;
        tokens = full ? burst : tokens + newTokens;
        parts = full ? 0 : partsLeft;
    }

    /** Returns the first time at which it has gained another token. */
    final long timeOfNextToken() {
        return filledAt + (partsPerToken - parts - 1) / partsPerNano + 1;
    }

    /** Returns how long it takes from now, rounded up, until it has so many tokens. */
    final Duration timeToFill(long amount, long now) {
        if (amount <= tokens) {
            return Duration.ZERO;
        }
        BigInteger missing = big(amount - tokens).multiply(big(partsPerToken)).subtract(big(parts));
        BigInteger nanos =
                missing.add(big(partsPerNano - 1)).divide(big(partsPerNano)).add(big(Math.max(0, filledAt - now)));
        BigInteger[] split = nanos.divideAndRemainder(NANOS_PER_SECOND);
        return Duration.ofSeconds(split[0].min(MOST_SECONDS).longValue(), split[1].longValue());
    }

    private static BigInteger big(long value) {
        return BigInteger.valueOf(value);
    }
}
