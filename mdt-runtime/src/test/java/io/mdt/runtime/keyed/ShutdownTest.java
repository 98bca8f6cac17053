package io.mdt.runtime.keyed;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ShutdownTest {
    @RegisterExtension
    final Fixture fixture = new Fixture();

    @ParameterizedTest
    @EnumSource
    void shutdownRunsWhatItAcceptedAndRejectsTheRest(Balancing balancing) throws InterruptedException {
        KeyedExecutor pool = fixture.start(fixture.builder(2).balancing(balancing));
        Blocker blocker = fixture.block(pool, 0);
        Future<Boolean> interrupted = pool.call(0, Thread::interrupted);
        assertThat(pool.isShutdown()).isFalse();

        pool.shutdown();

        assertThat(pool.isShutdown()).isTrue();
        assertThatThrownBy(() -> pool.execute(1, () -> {})).isInstanceOf(RejectedExecutionException.class);
        assertThatThrownBy(() -> pool.execute(() -> {})).isInstanceOf(RejectedExecutionException.class);
        assertThat(pool.awaitTermination(1, MILLISECONDS)).isFalse();
        assertThat(pool.awaitTermination(Long.MIN_VALUE, DAYS)).isFalse();
        assertThat(pool.isTerminated()).isFalse();
        blocker.release();
        assertThat(pool.awaitTermination(Long.MAX_VALUE, DAYS)).isTrue();
        assertThat(pool.isTerminated()).isTrue();
        assertThat(interrupted).succeedsWithin(Duration.ZERO).isEqualTo(false);
    }

    @Test
    void keysStillMoveAfterShutdown() {
        KeyedExecutor pool = fixture.start(2);
        Blocker first = fixture.block(pool, 0);
        Blocker second = fixture.block(pool, 1);
        int stillBlocked = fixture.threads.indexOf(first.awaitStart());
        CompletableFuture<Thread> waiting = pool.call(2 + stillBlocked, Thread::currentThread);

        pool.shutdown();
        second.release();

        assertThat(waiting.join()).isSameAs(second.awaitStart());
    }

    @Test
    void shutdownNowInterruptsAndHandsBackEvenTheRestOfARunningBatch() {
        KeyedExecutor pool = fixture.start(1);
        Blocker start = fixture.block(pool, "start");
        Blocker running = fixture.newBlocker();
        pool.execute("key", running);
        List<CompletableFuture<Integer>> unstarted = IntStream.range(0, 25)
                .mapToObj(task -> pool.call("key", () -> task))
                .toList();
        start.release();
        running.awaitStart();

        List<Runnable> handedBack = pool.shutdownNow();
        running.awaitInterrupt();
        running.release();
        pool.close();

        assertThat(handedBack).isEqualTo(unstarted);
        assertThat(unstarted).noneMatch(Future::isDone);
        assertThat(pool.shutdownNow()).isEmpty();
        assertThat(pool.stats()).isEqualTo(new KeyedExecutor.Stats(2, 0, List.of(0L)));
        handedBack.forEach(Runnable::run);
        assertThat(unstarted.get(24)).isCompletedWithValue(24);
    }

    @Test
    void shutdownNowHandsBackTheVeryTaskWhoseKeyThrew() {
        KeyedExecutor pool = fixture.start(1);
        fixture.block(pool, new CollidingKey());
        Runnable plain = () -> {};
        pool.execute(new CollidingKey(), plain);
        Future<String> future = pool.call(new CollidingKey(), () -> "result");

        assertThat(List.<Object>copyOf(pool.shutdownNow())).containsExactlyInAnyOrder(plain, future);
    }

    @Test
    void interruptedCloseCancelsWhatHasNotStartedAndWaitsForTheRest() {
        KeyedExecutor pool = fixture.start(1);
        Blocker blocker = fixture.block(pool, 0);
        Future<String> keyed = pool.call(0, () -> "result");
        Future<String> keyless = pool.submit(() -> "result");
        FutureTask<Boolean> closing = new FutureTask<>(() -> {
            pool.close();
            return Thread.interrupted() && pool.isTerminated();
        });
        Thread closer = new Thread(closing);
        closer.start();

        closer.interrupt();
        blocker.awaitInterrupt();
        blocker.release();

        assertThat(closing).succeedsWithin(1, MINUTES).isEqualTo(true);
        assertThat(keyed).isCancelled();
        assertThat(keyless).isCancelled();
    }

    @Test
    void taskMayShutDownItsExecutorButNotCloseIt() throws InterruptedException {
        KeyedExecutor pool = fixture.start(2);
        pool.execute(0, pool::close);
        assertThat(pool.call(0, pool::isShutdown).join()).isFalse();

        pool.execute(0, pool::shutdown);

        assertThat(pool.awaitTermination(1, MINUTES)).isTrue();
        assertThat(fixture.takeFailures()).singleElement().isInstanceOf(IllegalStateException.class);
    }

    @Test
    void awaitTerminationCanBeInterrupted() {
        KeyedExecutor pool = fixture.start(1);
        Thread.currentThread().interrupt();

        assertThatThrownBy(() -> pool.awaitTermination(1, DAYS)).isInstanceOf(InterruptedException.class);
    }
}
