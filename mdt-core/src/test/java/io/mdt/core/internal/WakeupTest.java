package io.mdt.core.internal;

import static java.util.concurrent.TimeUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class WakeupTest {
    private final Wakeup wakeup = new Wakeup();
    private final List<ForkJoinPool> pools = new ArrayList<>();

    @Test
    void aSignalIsKeptOnceForAThreadThatHasEnteredAndIsOtherwiseDropped() throws InterruptedException {
        wakeup.signal();
        wakeup.enter();
        assertThat(wakeup.await(1, 1)).isFalse();

        wakeup.signal();
        wakeup.signal();

        assertThat(wakeup.await(1, 1)).isTrue();
        assertThat(wakeup.await(1, 1)).isFalse();
    }

    /** A signal that comes just as one waiter wakes can set the state and unpark that same waiter again. */
    @Test
    void aSignalWakesASleeperThatAnEarlierOneHasMissed() {
        Task<Boolean> sleeper = Task.start(this::sleep).awaitParked();
        Task.await(() -> sleeper.thread().getState() == Thread.State.WAITING);
        wakeup.tryRelease(1);

        wakeup.signal();

        assertThat(sleeper.join()).isTrue();
    }

    @Test
    void waitersAreCountedBetweenEnteringAndLeaving() {
        wakeup.enter();
        wakeup.enter();
        wakeup.leave();

        assertThat(wakeup.waiters()).isEqualTo(1);
    }

    @Test
    void anEarlierInterruptEndsAWaitBeforeItStartsAndIsCleared() throws InterruptedException {
        Thread.currentThread().interrupt();

        assertThatThrownBy(Wakeup::checkNotInterrupted).isInstanceOf(InterruptedException.class);

        Wakeup.checkNotInterrupted();
    }

    @Test
    void aTimeOutRunsDownUnlessItIsForEver() {
        long anHourAgo = System.nanoTime() - HOURS.toNanos(1);

        assertThat(Wakeup.remaining(HOURS.toNanos(3), anHourAgo)).isBetween(HOURS.toNanos(1), HOURS.toNanos(2));
        assertThat(Wakeup.remaining(Wakeup.FOREVER, anHourAgo)).isEqualTo(Wakeup.FOREVER);
    }

    @Test
    void aPoolWhoseOnlyWorkerSleepsForEverAddsAnother() {
        ForkJoinPool pool = closeLater(new ForkJoinPool(1));
        ForkJoinTask<Boolean> sleeper = pool.submit(this::sleep);
        Task.await(wakeup::hasQueuedThreads);

        pool.execute(wakeup::signal);

        Task.await(sleeper::isDone);
        assertThat(sleeper.join()).isTrue();
    }

    @Test
    void aPoolsWorkerTakesASignalThatCameEarlierAndEndsANapWithoutOne() throws Exception {
        ForkJoinPool pool = closeLater(new ForkJoinPool(1));

        assertThat(napTwiceAfterOneSignal(pool)).containsExactly(true, false);
    }

    @Test
    void aPoolThatMayNotGrowStillLetsItsWorkerSleep() {
        ForkJoinPool pool = closeLater(new ForkJoinPool(
                1, ForkJoinPool.defaultForkJoinWorkerThreadFactory, null, false, 1, 1, 1, null, 1, HOURS));
        ForkJoinTask<Boolean> sleeper = pool.submit(this::sleep);
        Task.await(() -> sleeper.isDone() || wakeup.hasQueuedThreads());

        wakeup.signal();

        assertThat(sleeper.join()).isTrue();
    }

    private List<Boolean> napTwiceAfterOneSignal(ForkJoinPool pool) throws Exception {
        wakeup.enter();
        wakeup.signal();
        FutureTask<List<Boolean>> naps =
                new FutureTask<>(() -> List.of(wakeup.await(Wakeup.FOREVER, 1), wakeup.await(Wakeup.FOREVER, 1)));
        pool.execute(naps);
        return naps.get();
    }

    private ForkJoinPool closeLater(ForkJoinPool pool) {
        pools.add(pool);
        return pool;
    }

    @AfterEach
    void stopPools() {
        pools.forEach(ForkJoinPool::shutdownNow);
    }

    private boolean sleep() {
        wakeup.enter();
        try {
            return wakeup.await(Wakeup.FOREVER, Wakeup.FOREVER);
        } catch (InterruptedException interrupted) {
            throw new AssertionError(interrupted);
        }
    }
}
