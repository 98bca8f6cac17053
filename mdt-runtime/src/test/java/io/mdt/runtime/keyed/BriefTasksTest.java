package io.mdt.runtime.keyed;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.types.counter.CounterMap;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Tasks that are too light to be worth a steal, whatever they do. */
class BriefTasksTest {
    private static final int KEYS = 500;

    @RegisterExtension
    final Fixture fixture = new Fixture();

    private final List<Object> ran = new CopyOnWriteArrayList<>();

    @ParameterizedTest
    @EnumSource
    void tasksOfAKeyRunInOrderAndSeeEarlierWeakUpdatesWhileWorkersStall(Balancing balancing) {
        CounterMap<Integer> counts = CounterMap.create();
        KeyedExecutor pool =
                fixture.start(fixture.builder(2).balancing(balancing).merging(counts));
        int[] submitted = new int[KEYS];
        int[] finished = new int[KEYS];
        AtomicInteger faults = new AtomicInteger();
        Random random = new Random(0);

        for (int task = 1; task <= 20_000; task++) {
            int key = random.nextInt(KEYS);
            int sequence = submitted[key]++;
            long stallNanos = random.nextInt(200) == 0 ? 8_000_000 : 0;
            executeAsBrief(pool, 2 * key, () -> {
                faults.addAndGet(finished[key] == sequence && counts.weakCount(key) == sequence ? 0 : 1);
                counts.weakIncrement(key);
                LockSupport.parkNanos(stallNanos);
                finished[key]++;
            });
            if (task % 100 == 0) {
                pool.call(2 * key, () -> "drained").join();
            }
        }
        pool.close();

        assertThat(faults).hasValue(0);
        assertThat(finished).isEqualTo(submitted);
        assertThat(pool.stats().tasks()).isEqualTo(20_200);
    }

    @Test
    void taskCanWaitForTheKeysBeforeAndBehindIt() {
        KeyedExecutor pool = fixture.start(2);
        Blocker thief = fixture.block(pool, 1);
        Blocker owner = fixture.block(pool, 0);
        CompletableFuture<List<String>> answers = new CompletableFuture<>();
        submit(pool, 2, 4, 6);
        executeAsBrief(pool, 8, () -> {
            thief.release();
            answers.complete(List.of(
                    pool.call(4, () -> "before").join(),
                    pool.call(12, () -> "behind").join()));
        });
        submit(pool, 10, 12, 14);

        owner.release();

        assertThat(answers.join()).containsExactly("before", "behind");
    }

    @Test
    void urgentTaskRunsNext() {
        KeyedExecutor pool = fixture.start(1);
        Blocker owner = fixture.block(pool, 0);
        submit(pool, 1, 2);
        executeAsBrief(pool, 3, () -> pool.execute("urgent", Fixture.HIGH, () -> ran.add("urgent")));
        submit(pool, 4, 5, 6);

        owner.release();

        Fixture.SOON.until(() -> ran.size() == 6);
        assertThat(ran).containsExactly(1, 2, "urgent", 4, 5, 6);
    }

    @Test
    void shutdownNowHandsBackTheTasksBehindTheRunningOne() throws InterruptedException {
        KeyedExecutor pool = fixture.start(1);
        Blocker owner = fixture.block(pool, 0);
        Blocker running = fixture.newBlocker();
        submit(pool, 1, 2);
        executeAsBrief(pool, 3, running);
        List<Runnable> behind = submit(pool, 4, 5, 6);
        owner.release();
        running.awaitStart();

        assertThat(pool.shutdownNow()).containsExactlyInAnyOrderElementsOf(behind);

        running.release();
        assertThat(pool.awaitTermination(1, MINUTES)).isTrue();
        assertThat(ran).containsExactly(1, 2);
    }

    private List<Runnable> submit(KeyedExecutor pool, int... keys) {
        return IntStream.of(keys)
                .mapToObj(key -> executeAsBrief(pool, key, () -> ran.add(key)))
                .toList();
    }

    /** Returns what it submitted. */
    private static Runnable executeAsBrief(KeyedExecutor pool, int key, Runnable body) {
        pool.execute(key, TaskOptions.DEFAULT.withPenalty(Integer.MAX_VALUE), body);
        return body;
    }
}
