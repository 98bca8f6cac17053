package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import org.junit.jupiter.api.Test;

class MergeLockTest {
    private final MergeLock lock = new MergeLock();
    private long guardedCount;

    @Test
    void oneThreadHoldsItAtATime() {
        Runnable count = () -> {
            for (int i = 0; i < 100_000; i++) {
                lock.lock();
                guardedCount++;
                lock.unlock();
            }
        };

        List.of(Task.run(count), Task.run(count), Task.run(count)).forEach(Task::join);

        assertThat(guardedCount).isEqualTo(300_000);
    }

    @Test
    void tryLockGivesUpWhileAnotherThreadHoldsIt() {
        lock.lock();
        assertThat(Task.start(lock::tryLock).join()).isFalse();

        lock.unlock();
        assertThat(Task.start(lock::tryLock).join()).isTrue();
    }

    @Test
    void reentryIsRefusedAndLeavesTheLockHeld() {
        lock.lock();

        assertThatIllegalStateException().isThrownBy(lock::lock);
        assertThatIllegalStateException().isThrownBy(lock::checkNotHeld);
        assertThat(Task.start(lock::tryLock).join()).isFalse();
    }

    @Test
    void anInterruptedWaiterParksAndKeepsItsInterrupt() {
        lock.lock();
        Task<Boolean> waiter = Task.start(() -> {
            Thread.currentThread().interrupt();
            lock.lock();
            return Thread.interrupted();
        });
        waiter.awaitParked();

        lock.unlock();

        assertThat(waiter.join()).isTrue();
    }

    @Test
    void everyWayOfLockingHoldsItUntilItIsUnlocked() throws InterruptedException {
        assertThat(lock.isHeld()).isFalse();
        lock.lockEvenWithoutMemory();
        assertThat(lock.isHeld()).isTrue();
        lock.unlock();
        lock.lockInterruptibly();
        assertThat(lock.isHeld()).isTrue();
    }

    @Test
    void anInterruptEndsAnInterruptibleWait() {
        lock.lock();
        Task<Throwable> waiter =
                Task.start(() -> catchThrowable(lock::lockInterruptibly)).awaitParked();

        waiter.thread().interrupt();

        assertThat(waiter.join()).isInstanceOf(InterruptedException.class);
    }
}
