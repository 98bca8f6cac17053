package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.core.internal.MergeLock.Wait;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MergeLockTest {
    private final MergeLock lock = new MergeLock();
    private long guardedCount;

    @Test
    void oneThreadHoldsItAtATime() {
        Runnable count = () -> {
            for (int i = 0; i < 100_000; i++) {
                lock.run(this::count);
            }
        };

        List.of(Task.run(count), Task.run(count), Task.run(count)).forEach(Task::join);

        assertThat(guardedCount).isEqualTo(300_000);
    }

    @ParameterizedTest
    @EnumSource
    void everyWayToWaitHoldsItForTheActionAlone(Wait wait) {
        assertThat(lock.run(wait, () -> assertThat(lock.isHeld()).isTrue())).isTrue();

        assertThat(lock.isHeld()).isFalse();
    }

    @Test
    void anActionThatThrowsReleasesIt() {
        Error failure = new StackOverflowError();

        assertThatThrownBy(() -> lock.run(Tally.throwing(failure))).isSameAs(failure);

        assertThat(lock.call(() -> "free again")).isEqualTo("free again");
    }

    @ParameterizedTest
    @EnumSource
    void reentryIsRefusedAndLeavesTheLockHeld(Wait wait) {
        lock.run(() -> {
            assertThatIllegalStateException().isThrownBy(() -> lock.run(wait, this::count));
            assertThatIllegalStateException().isThrownBy(lock::checkNotHeld);
            assertThat(lock.isHeld()).isTrue();
        });

        assertThat(guardedCount).isZero();
    }

    @Test
    void aBriefWaitGivesUpWhileAnotherThreadHoldsIt() {
        Stall holder = Stall.in(lock::run);
        assertThat(lock.run(Wait.BRIEFLY, this::count)).isFalse();

        holder.end();
        assertThat(lock.run(Wait.BRIEFLY, this::count)).isTrue();
        assertThat(guardedCount).isEqualTo(1);
    }

    @ParameterizedTest
    @EnumSource(names = {"UNLESS_SLOW", "PATIENTLY", "IN_TURN"})
    void anInterruptedWaiterParksAndKeepsItsInterrupt(Wait wait) {
        Stall holder = Stall.in(lock::run);
        Task<Boolean> waiter = Task.start(() -> {
                    Thread.currentThread().interrupt();
                    return lock.run(wait, this::count) && Thread.interrupted();
                })
                .awaitParked();

        holder.end();

        assertThat(waiter.join()).isTrue();
    }

    @Test
    void anInterruptEndsAnInterruptibleWaitAndIsCleared() {
        Stall holder = Stall.in(lock::run);
        Task<Boolean> waiter = Task.run(() -> {
                    assertThat(lock.run(Wait.UNTIL_INTERRUPTED, this::count)).isFalse();
                    assertThat(Thread.interrupted()).isFalse();
                })
                .awaitParked();

        waiter.thread().interrupt();

        waiter.join();
        holder.end();
        assertThat(guardedCount).isZero();
    }

    @ParameterizedTest
    @EnumSource(names = {"UNTIL_INTERRUPTED", "PATIENTLY", "IN_TURN"})
    void aPatientWaitOutlastsASlowHolder(Wait wait) {
        Stall holder = Stall.in(stall -> lock.run(() -> {
            lock.markSlow();
            stall.run();
        }));
        Task<Boolean> waiter = startWaiting(wait);

        holder.end();

        assertThat(waiter.join()).isTrue();
    }

    @Test
    void anUpdatesWaitEndsAsSoonAsTheHolderIsSlow() {
        lock.run(() -> {
            Task<Boolean> waiter = startWaiting(Wait.UNLESS_SLOW);

            lock.markSlow();

            assertThat(waiter.join()).isFalse();
        });

        assertThat(guardedCount).isZero();
    }

    @Test
    void theNextHolderIsNotSlowBecauseTheLastWas() {
        lock.run(lock::markSlow);

        Task<Boolean> waiter = lock.call(() -> startWaiting(Wait.UNLESS_SLOW));

        assertThat(waiter.join()).isTrue();
    }

    @Test
    void aHolderThatComesBackInTurnLetsAWaiterGoFirst() {
        for (int round = 0; round < 20; round++) {
            List<String> order = new ArrayList<>();
            Runnable comeBack = () -> order.add("holder");
            Task<Boolean> waiter = lock.call(() -> {
                Task<Boolean> queued = Task.run(() -> lock.run(() -> order.add("waiter")));
                Task.await(lock::hasQueuedThreads);
                return queued;
            });

            lock.run(Wait.IN_TURN, comeBack);

            waiter.join();
            assertThat(order).containsExactly("waiter", "holder");
        }
    }

    private Task<Boolean> startWaiting(Wait wait) {
        return Task.start(() -> lock.run(wait, this::count)).awaitParked();
    }

    private void count() {
        guardedCount++;
    }
}
