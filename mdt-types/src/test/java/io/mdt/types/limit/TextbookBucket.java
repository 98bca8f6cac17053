package io.mdt.types.limit;

import java.math.BigInteger;

/** A token bucket whose level is one exact number, in tokens times the nanoseconds of a period. */
final class TextbookBucket {
    private final BigInteger permits;
    private final BigInteger period;
    private final BigInteger capacity;
    private BigInteger level;

    TextbookBucket(long permits, long periodNanos, long burst) {
        this.permits = BigInteger.valueOf(permits);
        this.period = BigInteger.valueOf(periodNanos);
        this.capacity = levelOf(burst);
        this.level = capacity;
    }

    void pass(long nanos) {
        level = level.add(permits.multiply(BigInteger.valueOf(nanos))).min(capacity);
    }

    long tokens() {
        return level.divide(period).longValueExact();
    }

    void take(long tokens) {
        level = level.subtract(levelOf(tokens));
    }

    BigInteger nanosUntil(long tokens) {
        BigInteger missing = levelOf(tokens).subtract(level).max(BigInteger.ZERO);
        return missing.add(permits).subtract(BigInteger.ONE).divide(permits);
    }

    private BigInteger levelOf(long tokens) {
        return BigInteger.valueOf(tokens).multiply(period);
    }
}
