package io.mdt.types.limit;

import static io.mdt.types.testing.Refusals.assertRefusesNull;
import static io.mdt.types.testing.Refusals.assertRefusesValue;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.types.testing.Await;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Worker;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openjdk.jol.info.GraphStats;

class RateLimiterTest {
    private static final Duration SECOND = Duration.ofSeconds(1);
    private static final Duration DAY = Duration.ofDays(1);

    private final AtomicLong now = new AtomicLong();
    private final RateLimiter daily =
            RateLimiter.builder(1, DAY).burst(3).clock(now::get).build();

    @AutoClose
    private final Worker first = new Worker();

    @AutoClose
    private final Worker second = new Worker();

    @Test
    void aBadArgumentIsRefusedByNameAndChangesNothing() {
        assertRefusesValue("permits", () -> RateLimiter.create(0, SECOND));
        assertRefusesValue("permits", () -> RateLimiter.create(-1, SECOND));
        assertRefusesValue("per", () -> RateLimiter.create(1, Duration.ZERO));
        assertRefusesValue("per", () -> RateLimiter.create(1, SECOND.negated()));
        assertRefusesValue("per", () -> RateLimiter.create(1, Duration.ofDays(365 * 300)));
        assertRefusesValue("burst", () -> RateLimiter.builder(1, SECOND).burst(0));
        assertRefusesNull("per", () -> RateLimiter.create(1, null));
        assertRefusesNull("nanos", () -> RateLimiter.builder(1, SECOND).clock(null));
        assertRefusesNull("timeout", () -> daily.tryAcquire(1, null));
        for (long permits : List.of(-1L, 4L, Long.MAX_VALUE)) {
            assertRefusesValue("permits", () -> daily.tryAcquire(permits));
            assertRefusesValue("permits", () -> daily.tryAcquire(permits, SECOND));
            assertRefusesValue("permits", () -> daily.acquire(permits));
            assertRefusesValue("permits", () -> daily.timeUntil(permits));
        }

        assertThat(daily.tryAcquire(3)).isTrue();
        assertThat(daily).hasToString("RateLimiter[burst=3]");
    }

    @Test
    void itSaysToTheNanosecondWhenToTryAgain() {
        assertThat(daily.timeUntil(3)).isZero();
        assertThat(daily.tryAcquire(3)).isTrue();
        assertThat(daily.timeUntil(2)).isEqualTo(DAY.multipliedBy(2));

        now.addAndGet(DAY.toNanos() - 1);
        assertThat(daily.tryAcquire()).isFalse();
        assertThat(daily.tryAcquire(0)).isTrue();
        now.incrementAndGet();
        assertThat(daily.tryAcquire()).isTrue();
    }

    @Test
    void aClockThatGoesBackAddsNothingWhenItReturns() {
        assertThat(daily.tryAcquire(2)).isTrue();

        now.addAndGet(-DAY.toNanos());
        assertThat(daily.tryAcquire()).isTrue();
        assertThat(daily.timeUntil(1)).isEqualTo(DAY.multipliedBy(2));
        now.addAndGet(DAY.toNanos());

        assertThat(daily.tryAcquire()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"1, false", "99, true", "100, true", "200000, false", "200000, true"})
    void threadsOnAFrozenClockGetExactlyTheBurst(long burst, boolean caching) {
        SharedBucket bucket = new SharedBucket(1, 1, burst, now::get);
        if (caching) {
            bucket.startCaching();
        }

        assertThat(grantedToThreads(new RateLimiter(bucket))).isEqualTo(burst);
        now.addAndGet(10 * burst);
        assertThat(grantedToThreads(new RateLimiter(bucket))).isEqualTo(burst);
    }

    @Test
    void thatCheckCatchesATwinWhoseClockIsNotFrozen() {
        long burst = 1_000;
        SharedBucket twin = new SharedBucket(1, 1, burst, () -> Math.min(now.incrementAndGet(), 10));

        assertThat(grantedToThreads(new RateLimiter(twin))).isGreaterThan(burst);
    }

    @Test
    void cachedTokensCountAgainstTheBurstAfterAnIdleSpell() {
        SharedBucket bucket = new SharedBucket(1, 1, 10_000, now::get);
        bucket.startCaching();
        assertThat(bucket.tryTake(1)).isTrue();

        now.addAndGet(DAY.toNanos());

        assertThat(grantedToThreads(new RateLimiter(bucket))).isBetween(9_900L, 10_000L);
    }

    @Test
    void threadsThatMeetStartTheCache() {
        SharedBucket bucket = new SharedBucket(1, 1, Long.MAX_VALUE, () -> {
            // Long enough for a rival to find the lock held, even on one core.
            LockSupport.parkNanos(10_000);
            return 0;
        });

        Race.run(thread -> Await.until(() ->
                Stream.generate(() -> bucket.tryTake(1)).limit(20).allMatch(granted -> granted) && bucket.isCaching()));

        assertThat(bucket.isCaching()).isTrue();
    }

    @Test
    void aLimiterThatThreadsHaveWaitedForTakesAtMost200Bytes() {
        RateLimiter limiter = RateLimiter.builder(5_000, SECOND).burst(1).build();

        Race.run(thread -> assertThatNoException().isThrownBy(() -> {
            for (int round = 0; round < 50; round++) {
                limiter.acquire();
            }
        }));

        assertThat(GraphStats.parseInstance(limiter).totalSize()).isLessThanOrEqualTo(200);
    }

    @Test
    void aLimiterIsSmallAgainOnceOthersHaveBeenBusyAndHasLostNoToken() {
        RateLimiter unused = RateLimiter.create(1_000, DAY);
        long smallBytes = GraphStats.parseInstance(unused).totalSize();
        assertThat(smallBytes).isLessThanOrEqualTo(200);
        SharedBucket bucket = new SharedBucket(1, 1, 10_000, () -> 0);
        RateLimiter limiter = new RateLimiter(bucket);
        bucket.startCaching();
        assertThat(limiter.tryAcquire(2)).isTrue();

        for (int other = 0; other < CachingBuckets.MOST; other++) {
            new SharedBucket(1, 1, 10_000, () -> 0).startCaching();
        }

        assertThat(GraphStats.parseInstance(limiter).totalSize()).isEqualTo(smallBytes);
        assertThat(limiter.tryAcquire(9_998)).isTrue();
        assertThat(limiter.tryAcquire()).isFalse();
    }

    @Test
    void aWaiterGetsItsPermitsNoSoonerThanTheyCome() throws InterruptedException {
        long start = System.nanoTime();
        RateLimiter limiter = RateLimiter.builder(100, SECOND).burst(2).build();

        limiter.acquire(2);
        limiter.acquire();
        assertThat(limiter.tryAcquire(2, Duration.ofMinutes(1))).isTrue();

        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(Duration.ofMillis(30));
    }

    @Test
    void aTimedWaitEndsEvenIfTheClockStandsStill() throws InterruptedException {
        assertThat(daily.tryAcquire(3)).isTrue();
        assertThat(daily.tryAcquire(1, Duration.ofHours(23))).as("hopeless").isFalse();

        now.addAndGet(DAY.toNanos() - 1_000_000);

        assertThat(daily.tryAcquire(1, Duration.ofMillis(10))).isFalse();
    }

    @Test
    void anInterruptedWaiterTakesNothingAndPassesItsTurnOn() {
        assertThat(daily.tryAcquire(3)).isTrue();
        CompletableFuture<Boolean> interrupted = first.startUntilParked(() -> daily.tryAcquire(1, DAY.multipliedBy(9)));
        CompletableFuture<Boolean> next = second.startUntilParked(() -> daily.tryAcquire(1, DAY.multipliedBy(9)));

        first.interrupt();
        assertThatThrownBy(interrupted::join).hasCauseInstanceOf(InterruptedException.class);
        now.addAndGet(DAY.toNanos());

        assertThat(next.join()).isTrue();
        assertThat(daily.tryAcquire()).isFalse();
    }

    @Test
    void aLargeRequestHoldsUpNoSmallOne() {
        assertThat(daily.tryAcquire(3)).isTrue();
        CompletableFuture<Boolean> large = first.startUntilParked(() -> daily.tryAcquire(3, DAY.multipliedBy(9)));
        CompletableFuture<Boolean> small = second.startUntilParked(() -> daily.tryAcquire(1, DAY.multipliedBy(9)));

        now.addAndGet(DAY.toNanos());

        assertThat(small).succeedsWithin(Duration.ofSeconds(20)).isEqualTo(true);
        assertThat(large).isNotDone();
    }

    @Test
    void aWaiterLooksEverMoreRarelyAtAClockThatStandsStill() throws InterruptedException {
        LongAdder looks = new LongAdder();
        RateLimiter limiter = RateLimiter.builder(1, Duration.ofNanos(1))
                .clock(() -> {
                    looks.increment();
                    return 0;
                })
                .build();
        limiter.acquire();

        assertThat(limiter.tryAcquire(1, Duration.ofMillis(100))).isFalse();

        assertThat(looks.sum()).isLessThan(100);
    }

    @Test
    void anInterruptedThreadIsRefusedBeforeItTakesAnything() {
        Thread.currentThread().interrupt();

        assertThatThrownBy(daily::acquire).isInstanceOf(InterruptedException.class);

        assertThat(daily.tryAcquire(3)).isTrue();
    }

    private static long grantedToThreads(RateLimiter limiter) {
        LongAdder granted = new LongAdder();
        Race.run(thread -> {
            while (limiter.tryAcquire()) {
                granted.increment();
            }
        });
        return granted.sum();
    }
}
