package io.mdt.runtime.replay;

import static io.mdt.runtime.replay.Programs.holding;
import static io.mdt.runtime.replay.Programs.meet;
import static io.mdt.runtime.replay.Programs.run;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@SuppressWarnings("WaitNotInLoop") // These conditions never wake spuriously.
class LogicalTimeTest {
    private final Schedule schedule = Schedule.deterministic();
    private final Lock lock = schedule.newLock();
    private final Condition condition = lock.newCondition();
    /** Touched in sections. */
    private final List<Integer> order = new ArrayList<>();

    @Test
    void theLeastTimeGoesFirstAndThenTheLeastNumber() {
        schedule.run(3, thread -> {
            schedule.tick(thread == 0 ? 2 : 0);
            mark(thread, 3);
        });
        assertThat(order).containsExactly(1, 2, 1, 2, 0, 1, 2, 0, 0);
    }

    @Test
    void aTickLetsOthersGoOnDuringAComputation() {
        CountDownLatch done = new CountDownLatch(1);
        run(
                schedule,
                () -> {
                    schedule.tick(10);
                    done.await();
                    mark(0, 1);
                },
                () -> {
                    mark(1, 2);
                    done.countDown();
                });
        assertThat(order).containsExactly(1, 1, 0);
    }

    @Test
    void hugeTicksDoNotWrapAround() {
        schedule.run(2, thread -> {
            for (int tick = 0; thread == 0 && tick < 5; tick++) {
                schedule.tick(Long.MAX_VALUE);
            }
            mark(thread, 2);
        });
        assertThat(order).containsExactly(1, 1, 0, 0);
    }

    @Test
    void aBlockedExternalCallHoldsNobodyUpAndComesBackAtTheOthersTime() {
        CountDownLatch done = new CountDownLatch(1);
        CountDownLatch back = new CountDownLatch(1);
        run(
                schedule,
                () -> {
                    meet(schedule, done);
                    back.countDown();
                    mark(0, 2);
                },
                () -> {
                    schedule.tick(100);
                    mark(1, 2);
                    done.countDown();
                    back.await();
                    mark(1, 2);
                });
        assertThat(order).containsExactly(1, 1, 1, 0, 1, 0);
    }

    @Test
    void aTickInASectionDoesNotPushBackAThreadThatIsOutside() {
        CountDownLatch ticked = new CountDownLatch(1);
        CountDownLatch marked = new CountDownLatch(1);
        run(
                schedule,
                () -> {
                    meet(schedule, ticked);
                    mark(0, 2);
                    marked.countDown();
                },
                () -> {
                    schedule.section(() -> schedule.tick(1_000));
                    ticked.countDown();
                    marked.await();
                    mark(1, 1);
                });
        assertThat(order).containsExactly(0, 0, 1);
    }

    @Test
    void waitersGetALockInTheOrderInWhichTheyAsked() {
        int[] arrivals = {0, 30, 10, 20};
        schedule.run(arrivals.length, thread -> {
            schedule.tick(arrivals[thread]);
            lock.lock();
            try {
                schedule.tick(100);
                mark(thread, 1);
            } finally {
                lock.unlock();
            }
        });
        assertThat(order).containsExactly(0, 2, 3, 1);
    }

    @Test
    void aSignalWakesOnlyTheLongestWaiter() {
        run(schedule, () -> awaitAndMark(0, 20), () -> awaitAndMark(1, 10), () -> {
            for (int signal = 0; signal < 2; signal++) {
                schedule.tick(100);
                mark(2, 1);
                holding(lock, condition::signal);
            }
        });
        assertThat(order).containsExactly(2, 1, 2, 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5})
    void aTimeoutPassesAtItsLogicalTimeAndNeverEarlyInRealTime(int delayMillis) {
        long timeout = MILLISECONDS.toNanos(1);
        run(
                schedule,
                () -> holding(lock, () -> {
                    long start = System.nanoTime();
                    assertThat(condition.awaitNanos(timeout)).isNotPositive();
                    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(timeout);
                    mark(0, 1);
                }),
                () -> {
                    for (int section = 0; section < 4; section++) {
                        schedule.tick(timeout * 3 / 10);
                        delay(delayMillis);
                        mark(1, 1);
                    }
                });
        assertThat(order).containsExactly(1, 1, 1, 0, 1);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5})
    void aSignalThatIsLogicallyInTimeCountsHoweverLateItComes(int delayMillis) {
        run(
                schedule,
                () -> holding(
                        lock, () -> assertThat(condition.awaitNanos(1_000)).isEqualTo(990)),
                () -> {
                    schedule.tick(10);
                    delay(delayMillis);
                    holding(lock, condition::signal);
                });
    }

    /** The short timeout has passed in real time when the interrupt comes, but not in logical time. */
    @ParameterizedTest
    @ValueSource(longs = {1_000, Long.MAX_VALUE})
    void anInterruptFromASectionEndsAWaitAtTheTimeOfThatSection(long timeoutNanos) {
        AtomicReference<Thread> waiter = new AtomicReference<>();
        run(
                schedule,
                () -> holding(lock, () -> {
                    waiter.set(Thread.currentThread());
                    assertThatExceptionOfType(InterruptedException.class)
                            .isThrownBy(() -> condition.awaitNanos(timeoutNanos));
                    mark(0, 1);
                }),
                () -> {
                    schedule.tick(10);
                    delay(5);
                    schedule.section(() -> waiter.get().interrupt());
                    mark(1, 4);
                });
        assertThat(order).containsExactly(1, 1, 0, 1, 1);
    }

    private void awaitAndMark(int thread, long arrival) throws Throwable {
        schedule.tick(arrival);
        holding(lock, condition::await);
        mark(thread, 1);
    }

    private void mark(int thread, int sections) {
        for (int section = 0; section < sections; section++) {
            schedule.section(() -> order.add(thread));
        }
    }

    /** Only disturbs the timing: no test's outcome may depend on it. */
    private static void delay(int millis) {
        LockSupport.parkNanos(MILLISECONDS.toNanos(millis));
    }
}
