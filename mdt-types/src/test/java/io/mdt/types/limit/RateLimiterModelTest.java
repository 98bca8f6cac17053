package io.mdt.types.limit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** Seeded rates, bursts, amounts and clock steps of every size, against a textbook bucket that is charged the same grants. */
class RateLimiterModelTest {
    private static final int RUNS = 400;
    private static final int STEPS = 300;

    @Test
    void withoutACacheItIsTheTextbookBucket() {
        check(false, UnaryOperator.identity());
    }

    @Test
    void withACacheItGrantsNoMoreAndAtMostOnePercentOfTheBurstLess() {
        check(true, UnaryOperator.identity());
    }

    @Test
    void aTwinThatLosesFractionsIsCaught() {
        assertThatThrownBy(() -> check(true, clock -> () -> clock.getAsLong() & ~1L))
                .hasStackTraceContaining("refused");
    }

    @Test
    void aTwinThatGainsTooMuchIsCaught() {
        assertThatThrownBy(() -> check(true, clock -> () -> 2 * clock.getAsLong()))
                .hasStackTraceContaining("granted");
    }

    private static void check(boolean caching, UnaryOperator<LongSupplier> distortion) {
        for (int seed = 0; seed < RUNS; seed++) {
            try {
                run(new Random(2018 + seed * 7919L), caching, distortion);
            } catch (AssertionError failure) {
                throw new AssertionError("in run " + seed, failure);
            }
        }
    }

    private static void run(Random random, boolean caching, UnaryOperator<LongSupplier> distortion) {
        long permits = ofAnySize(random, Long.MAX_VALUE);
        long period = ofAnySize(random, Long.MAX_VALUE);
        long burst = ofAnySize(random, random.nextBoolean() ? 100_000 : Long.MAX_VALUE);
        // A third of the clocks wrap soon.
        AtomicLong now = new AtomicLong(random.nextInt(3) == 0 ? Long.MAX_VALUE - 1_000 : random.nextLong());
        SharedBucket bucket = new SharedBucket(permits, period, burst, distortion.apply(now::get));
        if (caching) {
            bucket.startCaching();
        }
        RateLimiter limiter = new RateLimiter(bucket);
        TextbookBucket textbook = new TextbookBucket(permits, period, burst);
        long spare = caching ? burst / 100 : 0;
        long longestStep = ofAnySize(random, Long.MAX_VALUE / 2);
        long largestAmount = ofAnySize(random, burst);

        for (int step = 0; step < STEPS; step++) {
            long nanos = random.nextBoolean() ? 0 : ofAnySize(random, longestStep);
            now.addAndGet(nanos);
            textbook.pass(nanos);
            // Taking just what is there shows a token too many or too few.
            long amount = random.nextInt(10) == 0
                    ? Math.min(burst - 1, textbook.tokens()) + random.nextInt(2)
                    : ofAnySize(random, largestAmount);
            if (!caching) {
                assertThat(nanosOf(limiter.timeUntil(amount))).isEqualTo(capped(textbook.nanosUntil(amount)));
            }
            if (limiter.tryAcquire(amount)) {
                assertThat(amount).as("granted").isLessThanOrEqualTo(textbook.tokens());
                textbook.take(amount);
            } else {
                assertThat(amount).as("refused").isGreaterThan(textbook.tokens() - spare);
            }
            // The bucket must see the clock at least once in 292 years.
            if (nanos > Long.MAX_VALUE / STEPS) {
                assertThat(limiter.timeUntil(0)).isZero();
            }
        }
    }

    /** Returns a number from 1 to {@code most}, whose length in bits is about even in chance. */
    private static long ofAnySize(Random random, long most) {
        int bits = Long.SIZE - Long.numberOfLeadingZeros(most);
        return 1 + random.nextLong(Math.max(1, most >>> random.nextInt(bits)));
    }

    private static BigInteger nanosOf(Duration duration) {
        return capped(BigInteger.valueOf(duration.getSeconds())
                .multiply(BigInteger.valueOf(1_000_000_000))
                .add(BigInteger.valueOf(duration.getNano())));
    }

    /** A {@code Duration} ends a little beyond this. */
    private static BigInteger capped(BigInteger nanos) {
        return nanos.min(BigInteger.TWO.pow(90));
    }
}
