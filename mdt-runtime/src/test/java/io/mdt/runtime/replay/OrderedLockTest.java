package io.mdt.runtime.replay;

import static io.mdt.runtime.replay.Programs.holding;
import static io.mdt.runtime.replay.Programs.inEveryMode;
import static io.mdt.runtime.replay.Programs.logOf;
import static io.mdt.runtime.replay.Programs.meet;
import static io.mdt.runtime.replay.Programs.replaying;
import static io.mdt.runtime.replay.Programs.run;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.ThrowingConsumer;

@SuppressWarnings({"WaitNotInLoop", "LockNotBeforeTry"
}) // These conditions never wake spuriously, and holds are under test.
class OrderedLockTest {
    @Test
    void onlyTheOwnerMayUnlockAwaitOrSignal() {
        inEveryMode(schedule -> whileAnotherHolds(schedule, lock -> {
            Condition condition = lock.newCondition();
            assertNotOwner(lock::unlock);
            assertNotOwner(condition::await);
            assertNotOwner(condition::signal);
            assertNotOwner(condition::signalAll);
        }));
    }

    @Test
    void aTakenLockIsRefusedAtOnceOrAfterTheTimeout() {
        inEveryMode(schedule -> whileAnotherHolds(schedule, lock -> {
            assertThat(lock.tryLock()).isFalse();
            assertThat(lock.tryLock(Long.MIN_VALUE, HOURS)).isFalse();
            assertThat(lock.tryLock(1, MILLISECONDS)).isFalse();
        }));
    }

    @Test
    void aWaitReleasesEveryHoldAndRestoresThem() {
        inEveryMode(schedule -> {
            Lock lock = schedule.newLock();
            Condition condition = lock.newCondition();
            CountDownLatch held = new CountDownLatch(1);
            run(
                    schedule,
                    () -> {
                        holding(
                                lock,
                                () -> holding(lock, () -> {
                                    held.countDown();
                                    condition.await();
                                }));
                        assertNotOwner(lock::unlock);
                    },
                    () -> {
                        meet(schedule, held);
                        holding(lock, condition::signal);
                    });
        });
    }

    @Test
    void aWaitWithNoSignalTimesOutAndHoldsTheLockAgain() {
        inEveryMode(schedule -> {
            Lock lock = schedule.newLock();
            Condition condition = lock.newCondition();
            run(
                    schedule,
                    () -> holding(lock, () -> {
                        condition.signalAll();
                        assertThat(condition.await(1, MILLISECONDS)).isFalse();
                        assertThat(condition.awaitNanos(Long.MIN_VALUE)).isNotPositive();
                        assertThat(condition.awaitUntil(Date.from(Instant.EPOCH)))
                                .isFalse();
                    }));
        });
    }

    @Test
    void aTimedWaitThatIsSignalledSaysSo() {
        Date deadline = Date.from(Instant.now().plus(Duration.ofHours(1)));
        inEveryMode(schedule -> disturbWait(
                schedule, condition -> assertThat(condition.await(1, HOURS)).isTrue(), false, true));
        inEveryMode(schedule -> disturbWait(
                schedule,
                condition -> assertThat(condition.awaitUntil(deadline)).isTrue(),
                false,
                true));
    }

    @Test
    void anInterruptedWaiterIsNotTakenForDeadlocked() {
        for (int attempt = 0; attempt < 10; attempt++) {
            inEveryMode(
                    schedule -> disturbWait(schedule, condition -> assertInterrupted(condition::await), true, false));
            inEveryMode(schedule -> disturbWait(
                    schedule, condition -> assertInterrupted(() -> condition.await(1, HOURS)), true, false));
        }
    }

    @Test
    void anUninterruptibleWaitKeepsAnInterruptForLater() {
        ThrowingConsumer<Condition> wait = condition -> {
            condition.awaitUninterruptibly();
            assertThat(Thread.interrupted()).isTrue();
        };
        inEveryMode(schedule -> disturbWait(schedule, wait, true, true));
    }

    @Test
    void anEarlierInterruptEndsOnlyTheInterruptibleOperations() {
        inEveryMode(schedule -> {
            Lock lock = schedule.newLock();
            run(schedule, () -> {
                Thread.currentThread().interrupt();
                assertInterrupted(lock::lockInterruptibly);
                assertNotOwner(lock::unlock);
                Thread.currentThread().interrupt();
                holding(lock, () -> assertInterrupted(lock.newCondition()::await));
            });
        });
    }

    @Test
    void anInterruptedWaiterForALockLeavesItsQueue() {
        Schedule schedule = Schedule.deterministic();
        Lock lock = schedule.newLock();
        AtomicReference<Thread> waiter = new AtomicReference<>();
        run(
                schedule,
                () -> {
                    holding(lock, () -> {
                        schedule.tick(10);
                        schedule.section(() -> waiter.get().interrupt());
                        schedule.tick(10);
                    });
                    assertThat(lock.tryLock()).isTrue();
                },
                () -> {
                    waiter.set(Thread.currentThread());
                    assertInterrupted(lock::lockInterruptibly);
                });
    }

    @Test
    void aReplayTakesAnInterruptFromTheLog() {
        Consumer<Schedule> program = schedule -> whileAnotherHolds(schedule, lock -> {
            schedule.external(() -> Thread.currentThread().interrupt());
            assertInterrupted(lock::lockInterruptibly);
        });
        program.accept(replaying(logOf(program)));
    }

    @Test
    void aLockThatARunLeftHeldIsFreeInTheNext() {
        inEveryMode(schedule -> {
            Lock lock = schedule.newLock();
            run(schedule, lock::lock);
            run(schedule, () -> {
                assertThat(lock.tryLock()).isTrue();
                lock.unlock();
                assertNotOwner(lock::unlock);
            });
        });
    }

    private static void whileAnotherHolds(Schedule schedule, ThrowingConsumer<Lock> body) {
        Lock lock = schedule.newLock();
        CountDownLatch held = new CountDownLatch(1);
        CountDownLatch done = new CountDownLatch(1);
        run(
                schedule,
                () -> holding(lock, () -> {
                    held.countDown();
                    meet(schedule, done);
                }),
                () -> {
                    meet(schedule, held);
                    body.accept(lock);
                    done.countDown();
                });
    }

    /** One thread waits. Once it does, another interrupts it, signals it or both, and ends. */
    private static void disturbWait(
            Schedule schedule, ThrowingConsumer<Condition> wait, boolean interrupt, boolean signal) {
        Lock lock = schedule.newLock();
        Condition condition = lock.newCondition();
        CountDownLatch held = new CountDownLatch(1);
        AtomicReference<Thread> waiter = new AtomicReference<>();
        run(
                schedule,
                () -> holding(lock, () -> {
                    waiter.set(Thread.currentThread());
                    held.countDown();
                    wait.accept(condition);
                }),
                () -> {
                    meet(schedule, held);
                    holding(lock, () -> {});
                    if (interrupt) {
                        schedule.section(waiter.get()::interrupt);
                    }
                    if (signal) {
                        holding(lock, condition::signal);
                    }
                });
    }

    private static void assertInterrupted(ThrowingCallable call) {
        assertThatExceptionOfType(InterruptedException.class).isThrownBy(call);
        assertThat(Thread.currentThread().isInterrupted()).isFalse();
    }

    private static void assertNotOwner(ThrowingCallable call) {
        assertThatExceptionOfType(IllegalMonitorStateException.class).isThrownBy(call);
    }
}
