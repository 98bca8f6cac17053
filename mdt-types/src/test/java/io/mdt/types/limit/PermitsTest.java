package io.mdt.types.limit;

import static io.mdt.types.testing.Refusals.assertRefusesNull;
import static io.mdt.types.testing.Refusals.assertRefusesValue;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.types.testing.Allocation;
import io.mdt.types.testing.Crowd;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Worker;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PermitsTest {
    private final Permits none = Permits.create(0);

    @AutoClose
    private final Worker first = new Worker();

    @AutoClose
    private final Worker second = new Worker();

    @Test
    void aBadArgumentIsRefusedByNameAndChangesNothing() {
        Permits permits = Permits.create(3);

        assertRefusesValue("permits", () -> Permits.create(-1));
        assertRefusesValue("permits", () -> permits.tryAcquire(-1));
        assertRefusesValue("permits", () -> permits.tryAcquire(-1, Duration.ZERO));
        assertRefusesValue("permits", () -> permits.acquire(-1));
        assertRefusesValue("permits", () -> permits.release(-1));
        assertRefusesValue("permits", () -> permits.release(Long.MAX_VALUE - 2));
        assertRefusesNull("timeout", () -> permits.tryAcquire(1, null));

        assertThat(permits).hasToString("Permits[available=3]");
    }

    @Test
    void theNumberReachesTheLargestLongAndNoMore() {
        none.release(5);
        none.release(Long.MAX_VALUE - 6);
        none.release();

        assertRefusesValue("permits", none::release);
        assertThat(none.tryAcquire(Long.MAX_VALUE)).isTrue();
        assertThat(none.tryAcquire()).isFalse();
    }

    @Test
    void answersAsASemaphoreDoes() {
        Random random = new Random(2018);
        Permits permits = Permits.create(20);
        Semaphore model = new Semaphore(20);
        for (int step = 0; step < 20_000; step++) {
            int amount = random.nextInt(8);
            switch (random.nextInt(8)) {
                case 0 -> assertThat(permits.available()).isEqualTo(model.availablePermits());
                case 1, 2, 3 -> {
                    permits.release(amount);
                    model.release(amount);
                }
                default -> assertThat(permits.tryAcquire(amount)).isEqualTo(model.tryAcquire(amount));
            }
        }
    }

    @Test
    void aLargeRequestHoldsUpNoSmallOne() {
        CompletableFuture<Boolean> large = waitFor(first, 5);
        CompletableFuture<Boolean> small = waitFor(second, 2);

        none.release(3);

        assertThat(small.join()).isTrue();
        assertThat(large).isNotDone();
        none.release(4);
        assertThat(large.join()).isTrue();
        assertThat(none.available()).isZero();
    }

    @Test
    void oneReleaseWakesAllThatItIsEnoughFor() {
        try (Crowd crowd = Crowd.of(20)) {
            List<CompletableFuture<Boolean>> waits =
                    crowd.workers().stream().map(worker -> waitFor(worker, 2)).toList();

            none.release(41);

            assertThat(waits).map(CompletableFuture::join).containsOnly(true);
            assertThat(none.available()).isEqualTo(1);
        }
    }

    @Test
    void anInterruptEndsAWaitAndTakesNothing() {
        CompletableFuture<Boolean> interrupted = waitFor(first, 1);
        CompletableFuture<Boolean> other = waitFor(second, 1);

        first.interrupt();

        assertThatThrownBy(interrupted::join).hasCauseInstanceOf(InterruptedException.class);
        none.release();
        assertThat(other.join()).isTrue();
    }

    @Test
    void onlyTheMethodsThatCanWaitLookAtTheInterruptFlag() {
        Permits permits = Permits.create(2);

        Thread.currentThread().interrupt();
        assertThat(permits.tryAcquire()).isTrue();
        assertThatThrownBy(permits::acquire).isInstanceOf(InterruptedException.class);

        assertThat(Thread.interrupted()).isFalse();
        assertThat(permits.available()).isEqualTo(1);
    }

    @Test
    void aTimeoutIsKept() throws InterruptedException {
        long start = System.nanoTime();

        assertThat(none.tryAcquire(1, Duration.ofMillis(20))).isFalse();

        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(Duration.ofMillis(20));
        assertThat(none.tryAcquire(1, Duration.ofDays(-1))).isFalse();
        none.release();
        assertThat(none.tryAcquire(1, ChronoUnit.FOREVER.getDuration())).isTrue();
    }

    /** A lost wake-up hangs it. */
    @ParameterizedTest
    @ValueSource(ints = {3, 8, 1_000})
    void manyThreadsNeverHoldMoreThanExist(int total) {
        Permits permits = Permits.create(total);
        AtomicLong out = new AtomicLong();

        Race.against(() -> assertThat(permits.available()).isBetween(0L, (long) total), 24, thread -> {
            for (int round = 0; round < 3_000; round++) {
                long amount = 1L + (thread + round) % 3;
                if (acquire(permits, amount, thread % 2 == 0)) {
                    assertThat(out.addAndGet(amount)).isLessThanOrEqualTo(total);
                    out.addAndGet(-amount);
                    permits.release(amount);
                }
            }
        });

        assertThat(permits.available()).isEqualTo(total);
    }

    @Test
    void withAPermitForEachThreadNoneIsEverRefused() {
        Permits permits = Permits.create(Race.THREADS);

        Race.against(permits::available, thread -> {
            for (int round = 0; round < 50_000; round++) {
                assertThat(permits.tryAcquire()).isTrue();
                permits.release();
            }
        });
    }

    @Test
    void acquiringAndReleasingAllocateNothing() {
        Permits permits = Permits.create(10);
        int rounds = 100_000;

        long bytes = Allocation.bytesOfRepeating(() -> {
            for (int round = 0; round < rounds && permits.tryAcquire(); round++) {
                permits.release();
            }
        });

        assertThat(bytes).isLessThan(rounds / 10);
    }

    private CompletableFuture<Boolean> waitFor(Worker worker, long amount) {
        return worker.startUntilParked(() -> {
            none.acquire(amount);
            return true;
        });
    }

    private static boolean acquire(Permits permits, long amount, boolean patiently) {
        try {
            return permits.tryAcquire(amount, patiently ? Duration.ofDays(1) : Duration.ofNanos(20_000));
        } catch (InterruptedException interrupted) {
            throw new AssertionError(interrupted);
        }
    }
}
