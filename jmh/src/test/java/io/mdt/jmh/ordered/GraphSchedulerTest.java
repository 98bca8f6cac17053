package io.mdt.jmh.ordered;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GraphSchedulerTest {
    private static final Access READ = new Access(0, /* writes= */ false);
    private static final Access WRITE = new Access(0, /* writes= */ true);
    private static final Access WRITE_ELSEWHERE = new Access(1, /* writes= */ true);

    private final CountDownLatch release = new CountDownLatch(1);

    private static GraphScheduler start(int capacity) {
        return GraphScheduler.start(2, capacity, Thread::new);
    }

    private boolean awaitRelease() throws InterruptedException {
        release.await();
        return true;
    }

    @ParameterizedTest
    @CsvSource({"0, true, 0, true", "0, true, 0, false", "0, false, 0, true", "0, true, -1, false", "-1, false, 0, true"
    })
    void requestWaitsForAnEarlierOneThatConflictsWhileLaterOnesPass(
            int firstShard, boolean firstWrites, int secondShard, boolean secondWrites) throws Exception {
        try (GraphScheduler scheduler = start(8)) {
            Future<Boolean> first = scheduler.submit(new Access(firstShard, firstWrites), this::awaitRelease);
            Future<Boolean> second = scheduler.submit(new Access(secondShard, secondWrites), first::isDone);

            // The one idle worker takes free requests in order, so it would have run the second before this one.
            scheduler.submit(new Access(1, /* writes= */ false), () -> true).get();
            release.countDown();

            assertThat(second.get()).isTrue();
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "1, 150", "4, 3", "4, 150"})
    void repliesAreThoseOfSequentialExecution(int shards, int capacity) throws Exception {
        int keys = 50;
        List<LogEntry> log = new LogShape(shards, keys, /* writePercent= */ 30, /* hotPercent= */ 0).generate(1000);
        StateMachine store = new ShardedStore(
                Stream.generate(() -> Shard.linkedList(keys)).limit(shards).toList());
        long[] expected = Replica.sequential().apply(log, store);
        long expectedState = store.hashThenReset();
        Replica replica = Replica.graph(4, capacity);
        try {
            assertThat(replica.apply(log, store)).isEqualTo(expected);
            assertThat(store.hashThenReset()).isEqualTo(expectedState);
        } finally {
            replica.stop();
        }
    }

    @Test
    void readsThatAWriteFreesRunAtTheSameTime() throws Exception {
        CyclicBarrier bothRunning = new CyclicBarrier(2);
        Callable<Integer> read = bothRunning::await;
        try (GraphScheduler scheduler = start(8)) {
            Future<Boolean> write = scheduler.submit(WRITE, this::awaitRelease);
            Future<Integer> first = scheduler.submit(READ, read);
            Future<Integer> second = scheduler.submit(READ, read);
            release.countDown();

            assertThat(write.get()).isTrue();
            assertThat(List.of(first.get(), second.get())).containsExactlyInAnyOrder(0, 1);
        }
    }

    @Test
    void submitterWaitsWhileTheGraphIsFull() throws Exception {
        try (GraphScheduler scheduler = start(1)) {
            Future<Boolean> first = scheduler.submit(WRITE, this::awaitRelease);

            // Only a submitter that waits notices an interrupt.
            Thread.currentThread().interrupt();
            assertThatThrownBy(
                            () -> scheduler.submit(WRITE_ELSEWHERE, () -> true).get())
                    .isInstanceOf(InterruptedException.class)
                    .hasStackTraceContaining("GraphScheduler.submit");
            release.countDown();

            assertThat(scheduler.submit(WRITE_ELSEWHERE, first::isDone).get()).isTrue();
        }
    }

    @Test
    void requestThatThrowsFreesItsDependents() throws Exception {
        try (GraphScheduler scheduler = start(8)) {
            Future<Boolean> failing = scheduler.submit(WRITE, () -> {
                throw new ArithmeticException();
            });

            assertThat(scheduler.submit(READ, failing::isDone).get()).isTrue();
            assertThatThrownBy(failing::get)
                    .isInstanceOf(ExecutionException.class)
                    .hasCauseInstanceOf(ArithmeticException.class);
        }
    }
}
