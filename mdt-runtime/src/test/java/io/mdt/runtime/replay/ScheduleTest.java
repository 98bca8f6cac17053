package io.mdt.runtime.replay;

import static io.mdt.runtime.replay.Programs.holding;
import static io.mdt.runtime.replay.Programs.inEveryMode;
import static io.mdt.runtime.replay.Programs.meet;
import static io.mdt.runtime.replay.Programs.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.Lock;
import org.junit.jupiter.api.Test;

@SuppressWarnings({"WaitNotInLoop", "LockNotBeforeTry"}) // Locks that are never released are under test.
class ScheduleTest {
    @Test
    void aFailureUnwindsEveryOtherThreadWhateverItWaitsFor() {
        inEveryMode(schedule -> {
            RuntimeException failure = new ArithmeticException();
            Lock kept = schedule.newLock();
            Lock other = schedule.newLock();
            CountDownLatch held = new CountDownLatch(1);
            CountDownLatch started = new CountDownLatch(3);
            Queue<Thread> threads = new ConcurrentLinkedQueue<>();
            Runnable start = () -> {
                meet(schedule, held);
                threads.add(Thread.currentThread());
                started.countDown();
            };
            assertThatThrownBy(() -> run(
                            schedule,
                            () -> {
                                kept.lock();
                                held.countDown();
                                meet(schedule, started);
                                throw failure;
                            },
                            () -> {
                                start.run();
                                kept.lock();
                            },
                            () -> {
                                start.run();
                                holding(other, other.newCondition()::awaitUninterruptibly);
                            },
                            () -> {
                                start.run();
                                meet(schedule, new CountDownLatch(1));
                            }))
                    .isSameAs(failure)
                    .hasNoSuppressedExceptions();
            assertThat(threads).hasSize(3).noneMatch(Thread::isAlive);
        });
    }

    @Test
    void ofSeveralFailuresTheFirstInTheOrderIsThrown() {
        Schedule schedule = Schedule.deterministic();
        assertThatIllegalStateException()
                .isThrownBy(() -> schedule.run(3, thread -> {
                    schedule.tick(10L - thread);
                    throw new IllegalStateException("thread " + thread);
                }))
                .withMessage("thread 2");
    }

    @Test
    void aSectionThatThrowsGivesUpItsTurn() {
        inEveryMode(schedule -> {
            List<Integer> entered = new ArrayList<>();
            schedule.run(
                    2,
                    thread -> assertThatIllegalStateException()
                            .isThrownBy(() -> schedule.section(() -> {
                                schedule.section(() -> entered.add(thread));
                                throw new IllegalStateException();
                            })));
            assertThat(entered).containsExactlyInAnyOrder(0, 1);
        });
    }

    @Test
    void locksTakenInOppositeOrdersAreReportedAsADeadlock() {
        inEveryMode(schedule -> {
            List<Lock> locks = List.of(schedule.newLock(), schedule.newLock());
            CountDownLatch bothHeld = new CountDownLatch(2);
            assertThatExceptionOfType(ScheduleException.class)
                    .isThrownBy(() -> schedule.run(2, thread -> {
                        locks.get(thread).lock();
                        bothHeld.countDown();
                        meet(schedule, bothHeld);
                        locks.get(1 - thread).lock();
                    }))
                    .withMessageContaining("deadlock");
        });
    }

    @Test
    void aDeadlockNamesTheThreadsThatWait() {
        Schedule schedule = Schedule.deterministic();
        Lock lock = schedule.newLock();
        assertThatExceptionOfType(ScheduleException.class)
                .isThrownBy(() -> schedule.run(3, thread -> lock.lock()))
                .withMessage("deadlock: the threads that are left, [1, 2], all wait for a lock or a signal");
    }

    @Test
    void interruptingTheCallerStopsTheRunAndKeepsTheInterrupt() {
        Schedule schedule = Schedule.deterministic();
        Thread caller = Thread.currentThread();
        assertThatExceptionOfType(ScheduleException.class)
                .isThrownBy(() -> run(schedule, () -> {
                    caller.interrupt();
                    meet(schedule, new CountDownLatch(1));
                }))
                .withMessage("the run was interrupted");
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void aSectionMustNotWait() {
        inEveryMode(schedule -> run(
                schedule,
                () -> schedule.section(() -> {
                    assertThatIllegalStateException().isThrownBy(schedule.newLock()::lock);
                    assertThatIllegalStateException().isThrownBy(() -> schedule.external(() -> 1));
                })));
    }

    @Test
    void onlyItsOwnThreadsMayUseASchedule() {
        Schedule schedule = Schedule.deterministic();
        assertThatIllegalStateException().isThrownBy(() -> schedule.section(() -> {}));
        run(Schedule.deterministic(), () -> assertThatIllegalStateException().isThrownBy(schedule.newLock()::lock));
    }

    @Test
    void aScheduleHasOneRunAtATime() {
        Schedule schedule = Schedule.deterministic();
        run(schedule, () -> assertThatIllegalStateException().isThrownBy(() -> schedule.run(1, thread -> {})));
    }

    @Test
    void badArgumentsAreRefusedByName() {
        Schedule schedule = Schedule.deterministic();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> schedule.run(0, thread -> {}))
                .withMessageContaining("threads");
        assertThatIllegalArgumentException().isThrownBy(() -> schedule.tick(-1)).withMessageContaining("time");
    }
}
