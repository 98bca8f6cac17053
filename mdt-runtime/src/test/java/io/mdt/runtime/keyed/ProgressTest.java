package io.mdt.runtime.keyed;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;
import static io.mdt.runtime.keyed.Fixture.HIGH;
import static io.mdt.runtime.keyed.Fixture.SOON;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A key that could run does not wait for one particular worker. */
class ProgressTest {
    private static final TaskOptions WEIGHTLESS = TaskOptions.DEFAULT.withPenalty(Integer.MAX_VALUE);
    /** A stream's task takes a millisecond or more, so a slow machine only lowers the count. */
    private static final int MOST_OVERTAKING_TASKS = 200;

    @RegisterExtension
    final Fixture fixture = new Fixture();

    private final AtomicInteger streamed = new AtomicInteger();
    private volatile boolean streaming = true;

    static Stream<Arguments> modesAndOptions() {
        return Stream.of(Balancing.SHARED_QUEUE, Balancing.RECEIVER_INITIATED, Balancing.HYBRID)
                .flatMap(
                        mode -> Stream.of(TaskOptions.DEFAULT, HIGH, WEIGHTLESS).map(task -> Arguments.of(mode, task)));
    }

    @AfterEach
    void endStreams() {
        streaming = false;
    }

    @ParameterizedTest
    @MethodSource("modesAndOptions")
    void keysBehindABlockedTaskRunWhileTheOtherWorkerHasAnEndlessKey(Balancing balancing, TaskOptions options) {
        KeyedExecutor pool = fixture.start(fixture.builder(2).balancing(balancing));
        int blocked = blockOneOfTwo(pool);
        stream(pool, step -> new HomedKey(1 - blocked, -1));

        assertNewKeysAreNotOvertaken(pool, blocked, options);
    }

    @ParameterizedTest
    @MethodSource("modesAndOptions")
    void keysBehindABlockedTaskRunWhileTheOtherWorkerHasABacklog(Balancing balancing, TaskOptions options) {
        KeyedExecutor pool = fixture.start(fixture.builder(2).balancing(balancing));
        int blocked = blockOneOfTwo(pool);
        for (int stream = 0; stream < 4; stream++) {
            stream(pool, step -> new HomedKey(1 - blocked, -step));
        }

        assertNewKeysAreNotOvertaken(pool, blocked, options);
    }

    @ParameterizedTest
    @MethodSource("modesAndOptions")
    void keysBehindABlockedTaskRunWhileHeavierOnesKeepComing(Balancing balancing, TaskOptions options) {
        KeyedExecutor pool = fixture.start(fixture.builder(2).balancing(balancing));
        int blocked = blockOneOfTwo(pool);
        for (int stream = 0; stream < 4; stream++) {
            stream(pool, step -> new HomedKey(blocked, -step));
        }

        assertNewKeysAreNotOvertaken(pool, blocked, options);
    }

    @ParameterizedTest
    @MethodSource("modesAndOptions")
    void keysBehindABlockedTaskRunWhileTheOtherWorkerHasStolenAnEndlessKey(Balancing balancing, TaskOptions options) {
        KeyedExecutor pool = fixture.start(fixture.builder(2).balancing(balancing));
        int blocked = blockOneOfTwo(pool);
        stream(pool, step -> new HomedKey(blocked, -1));

        assertNewKeysAreNotOvertaken(pool, blocked, options);
    }

    @ParameterizedTest
    @EnumSource(names = {"SHARED_QUEUE", "RECEIVER_INITIATED", "HYBRID"})
    void lowKeyBehindABlockedTaskWaitsForAHighKeyOfTheOtherWorker(Balancing balancing) {
        KeyedExecutor pool = fixture.start(fixture.builder(2).balancing(balancing));
        int blocked = blockOneOfTwo(pool);
        Object high = new HomedKey(1 - blocked, 0);
        Blocker start = fixture.block(pool, high);
        for (int task = 0; task < 50; task++) {
            pool.execute(high, HIGH, () -> {
                sleepUninterruptibly(1, MILLISECONDS);
                streamed.incrementAndGet();
            });
        }
        CompletableFuture<Integer> low = pool.call(new HomedKey(blocked, 0), Fixture.LOW, streamed::get);

        start.release();

        assertThat(low.join()).isEqualTo(50);
    }

    @ParameterizedTest
    @EnumSource(names = {"SHARED_QUEUE", "RECEIVER_INITIATED", "HYBRID"})
    void idleWorkerHelpsEvenWithKeysThatAreNotWorthASteal(Balancing balancing) {
        KeyedExecutor pool = fixture.start(fixture.builder(2).balancing(balancing));
        Set<Thread> workers = ConcurrentHashMap.newKeySet();

        SOON.until(() -> {
            for (int key = 0; key < 100; key++) {
                pool.execute(new HomedKey(0, key), WEIGHTLESS, () -> workers.add(Thread.currentThread()));
            }
            return workers.size() == 2;
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 8, 10, 16})
    void pinnedKeysOfEveryOrdinaryPatternReachAllWorkers(int workers) {
        KeyedExecutor pool = fixture.start(fixture.builder(workers).balancing(Balancing.PINNED));
        Map<String, IntFunction<Object>> patterns = Map.of(
                "counting", index -> index,
                "even", index -> 2 * index,
                "multiples of the workers", index -> workers * index,
                "addresses of pages", index -> 4096L * index,
                "whole seconds", index -> 1_700_000_000_000L + 1000L * index,
                "high bits", index -> (long) index << 48,
                "whole doubles", index -> (double) index,
                "names", index -> "user-" + index);

        patterns.forEach((name, pattern) -> {
            int[] keysOfWorker = new int[workers];
            IntStream.range(0, 200 * workers)
                    .mapToObj(index -> pool.call(pattern.apply(index), Thread::currentThread))
                    .toList()
                    .forEach(worker -> keysOfWorker[fixture.threads.indexOf(worker.join())]++);

            assertThat(IntStream.of(keysOfWorker)).as(name).allMatch(keys -> keys > 100 && keys < 300);
        });
    }

    /** Returns the number of the worker that is blocked. */
    private int blockOneOfTwo(KeyedExecutor pool) {
        return fixture.threads.indexOf(fixture.block(pool, "blocked").awaitStart());
    }

    /** Starts a chain of tasks, each of which submits the next. */
    private void stream(KeyedExecutor pool, IntFunction<Object> keyOfStep) {
        pool.execute(keyOfStep.apply(1 + streamed.incrementAndGet()), () -> {
            sleepUninterruptibly(1, MILLISECONDS);
            if (streaming) {
                stream(pool, keyOfStep);
            }
        });
    }

    private void assertNewKeysAreNotOvertaken(KeyedExecutor pool, int blocked, TaskOptions options) {
        SOON.until(() -> streamed.get() > 20);
        List<CompletableFuture<Integer>> starts = IntStream.range(0, 16)
                .mapToObj(key -> pool.call(new HomedKey(blocked, key), options, streamed::get))
                .toList();
        int before = streamed.get();

        for (CompletableFuture<Integer> start : starts) {
            assertThat(start).succeedsWithin(1, MINUTES);
            assertThat(start.join() - before).isLessThan(MOST_OVERTAKING_TASKS);
        }
        streaming = false;
        SOON.until(() -> pool.stats().tasks() == streamed.get() + starts.size());
    }
}
