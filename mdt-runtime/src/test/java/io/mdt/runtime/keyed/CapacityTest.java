package io.mdt.runtime.keyed;

import static com.google.common.util.concurrent.Uninterruptibles.awaitUninterruptibly;
import static io.mdt.runtime.keyed.Fixture.SOON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.runtime.keyed.KeyedExecutor.WhenFull;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CapacityTest {
    @RegisterExtension
    final Fixture fixture = new Fixture();

    @Test
    void capacityCountsWaitingTasksOfAllKeysAndNotRunningOnes() {
        KeyedExecutor pool = fixture.start(fixture.builder(1).capacity(2, WhenFull.REJECT));
        for (int round = 0; round < 2; round++) {
            Blocker blocker = fixture.block(pool, 0);
            CompletableFuture<Integer> first = pool.call(1, () -> 1);
            CompletableFuture<Integer> second = pool.call(2, () -> 2);

            assertThatThrownBy(() -> pool.execute(3, () -> {}))
                    .isInstanceOf(RejectedExecutionException.class)
                    .hasMessageContaining("capacity of 2");
            blocker.release();
            assertThat(first.join() + second.join()).isEqualTo(3);
        }
    }

    @Test
    void submitterWaitsForRoom() {
        KeyedExecutor pool = startWithOnePlace();
        Blocker blocker = fill(pool);
        Waiter waiter = startWaiter(pool);

        blocker.release();

        assertThat(waiter.outcome.join()).isEqualTo("ran");
    }

    @Test
    void waitingSubmitterIsRejectedAtAnInterruptAndKeepsIt() {
        KeyedExecutor pool = startWithOnePlace();
        fill(pool);
        Waiter waiter = startWaiter(pool);

        waiter.thread.interrupt();

        assertThat(waiter.outcome.join()).isEqualTo("rejected and interrupted");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void allWaitingSubmittersAreRejectedAtShutdown(boolean now) {
        KeyedExecutor pool = startWithOnePlace();
        fill(pool);
        List<Waiter> waiters = List.of(startWaiter(pool), startWaiter(pool), startWaiter(pool));

        if (now) {
            pool.shutdownNow();
        } else {
            pool.shutdown();
        }

        assertThat(waiters.stream().map(waiter -> waiter.outcome.join())).containsOnly("rejected");
    }

    @Test
    void ownTasksPassTheCapacityAndLeaveItAsItWas() {
        KeyedExecutor pool = startWithOnePlace();
        CountDownLatch ran = new CountDownLatch(5);
        pool.execute(0, () -> {
            for (int task = 0; task < 5; task++) {
                pool.execute(0, ran::countDown);
            }
        });
        awaitUninterruptibly(ran);

        fill(pool);

        assertThat(startWaiter(pool).outcome).isNotDone();
    }

    private KeyedExecutor startWithOnePlace() {
        return fixture.start(fixture.builder(1).capacity(1, WhenFull.BLOCK));
    }

    private Blocker fill(KeyedExecutor pool) {
        Blocker blocker = fixture.block(pool, 0);
        pool.execute(0, () -> {});
        return blocker;
    }

    private static Waiter startWaiter(KeyedExecutor pool) {
        CompletableFuture<String> outcome = new CompletableFuture<>();
        Thread thread = new Thread(() -> {
            try {
                pool.execute(1, () -> outcome.complete("ran"));
            } catch (RejectedExecutionException rejected) {
                outcome.complete(Thread.interrupted() ? "rejected and interrupted" : "rejected");
            }
        });
        thread.start();
        SOON.until(() -> thread.getState() == Thread.State.WAITING);
        return new Waiter(thread, outcome);
    }

    private record Waiter(Thread thread, CompletableFuture<String> outcome) {}
}
