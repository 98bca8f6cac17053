package io.mdt.runtime.keyed;

import static io.mdt.runtime.keyed.Fixture.HIGH;
import static io.mdt.runtime.keyed.Fixture.LOW;
import static io.mdt.runtime.keyed.Fixture.SOON;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import com.google.common.testing.GcFinalization;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import io.mdt.runtime.keyed.KeyedExecutor.WhenFull;
import io.mdt.types.counter.PCounter;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyedExecutorTest {
    @RegisterExtension
    final Fixture fixture = new Fixture();

    @Test
    void keysTakeTurnsInBatchesWithinTheirPriority() {
        KeyedExecutor pool = fixture.start(fixture.builder(1).batchSize(2));
        StringBuilder order = new StringBuilder();
        Blocker blocker = fixture.block(pool, "start");
        pool.execute("low", LOW, () -> order.append('L'));
        for (String key : List.of("a", "a", "a", "a", "a", "b", "b", "b")) {
            pool.execute(key, () -> order.append(key));
        }
        pool.execute("high", HIGH, () -> order.append('H'));
        assertThat(pool.stats().queueLengths()).containsExactly(10L);
        blocker.release();
        pool.close();

        assertThat(order).hasToString("HaabbaabaL");
    }

    @Test
    void tasksWithoutAKeyRunInParallel() throws InterruptedException {
        KeyedExecutor pool = fixture.start(2);
        CyclicBarrier barrier = new CyclicBarrier(2);
        Callable<Integer> meet = () -> barrier.await(1, MINUTES);

        for (Future<Integer> arrival : pool.invokeAll(List.of(meet, meet))) {
            assertThat(arrival).succeedsWithin(Duration.ZERO);
        }
    }

    @Test
    void interruptOfOneTaskDoesNotReachTheNext() {
        KeyedExecutor pool = fixture.start(1);
        Blocker blocker = fixture.block(pool, "start");
        pool.execute(0, () -> Thread.currentThread().interrupt());
        CompletableFuture<Boolean> interrupted = pool.call(0, Thread::interrupted);
        blocker.release();

        assertThat(interrupted.join()).isFalse();
    }

    @Test
    void statsCountEndedAndWaitingTasks() {
        KeyedExecutor pool = fixture.start(fixture.builder(2).balancing(Balancing.PINNED));
        Blocker start = fixture.block(pool, 0);
        Blocker other = fixture.block(pool, 1);
        Blocker firstOfBatch = fixture.newBlocker();
        pool.execute(0, firstOfBatch);
        for (int key : new int[] {0, 0, 0, 1, 3}) {
            pool.execute(key, () -> {});
        }
        assertThat(pool.stats()).isEqualTo(new KeyedExecutor.Stats(0, 0, List.of(4L, 2L)));

        start.release();
        firstOfBatch.awaitStart();
        assertThat(pool.stats()).isEqualTo(new KeyedExecutor.Stats(1, 0, List.of(3L, 2L)));

        firstOfBatch.release();
        other.release();
        pool.close();
        assertThat(pool.stats()).isEqualTo(new KeyedExecutor.Stats(8, 0, List.of(0L, 0L)));
    }

    @Test
    void sharedQueueHasOneLength() {
        KeyedExecutor pool = fixture.start(fixture.builder(3).balancing(Balancing.SHARED_QUEUE));

        assertThat(pool.workers()).isEqualTo(3);
        assertThat(pool.stats().queueLengths()).containsExactly(0L);
    }

    @Test
    void idleKeysAreCollectedWhereverTheyRan() {
        KeyedExecutor pool = fixture.start(2);
        fixture.block(pool, 0);
        List<WeakReference<Object>> keys =
                IntStream.range(0, 20).mapToObj(index -> runWithNewKey(pool)).toList();
        SOON.until(() -> pool.stats().tasks() == keys.size());

        keys.forEach(GcFinalization::awaitClear);
    }

    @Test
    void finishedTaskIsCollectedWhileItsFutureIsKeptAndItsBatchRuns() {
        KeyedExecutor pool = fixture.start(1);
        Blocker start = fixture.block(pool, "start");
        List<Future<Integer>> futures = new ArrayList<>();
        WeakReference<Object> captured = callWithNewObject(pool, futures);
        Blocker next = fixture.newBlocker();
        pool.execute(0, next);
        start.release();
        next.awaitStart();

        GcFinalization.awaitClear(captured);
        assertThat(futures.get(0)).isDone();
    }

    @Test
    void nullIsRefusedByName() {
        KeyedExecutor pool = fixture.start(1);
        KeyedExecutor.Builder builder = KeyedExecutor.builder();

        refusesNull("key", () -> pool.execute(null, () -> {}));
        refusesNull("key", () -> pool.call(null, () -> 0).join());
        refusesNull("options", () -> pool.execute(0, null, () -> {}));
        refusesNull("task", () -> pool.execute(0, null));
        refusesNull("task", () -> pool.call(0, null).join());
        refusesNull("task", () -> pool.execute(null));
        refusesNull("objects", () -> builder.merging((Mergeable<?>[]) null));
        refusesNull("objects", () -> builder.merging(PCounter.create(), null));
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        builder.merging(PCounter.create(MergePolicy.manual().withSharedViews())))
                .withMessageContainingAll("objects", "shared views");
        refusesNull("balancing", () -> builder.balancing(null));
        refusesNull("whenFull", () -> builder.capacity(1, null));
        refusesNull("handler", () -> builder.onFailure(null));
        refusesNull("threadFactory", () -> builder.threadFactory(null));
        refusesNull("pinWorker", () -> builder.pinning(null));
        refusesNull("priority", () -> TaskOptions.DEFAULT.withPriority(null));
        pool.close();
        assertThat(pool.stats().tasks()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, -1})
    void numberThatIsNotPositiveIsRefusedByName(int number) {
        KeyedExecutor.Builder builder = KeyedExecutor.builder();

        refuses("workers", () -> builder.workers(number));
        refuses("batchSize", () -> builder.batchSize(number));
        refuses("capacity", () -> builder.capacity(number, WhenFull.BLOCK));
        refuses("penalty", () -> TaskOptions.DEFAULT.withPenalty(number));
    }

    private static WeakReference<Object> runWithNewKey(KeyedExecutor pool) {
        Object key = new Object();
        pool.execute(key, () -> {});
        return new WeakReference<>(key);
    }

    private static WeakReference<Object> callWithNewObject(KeyedExecutor pool, List<Future<Integer>> futures) {
        Object captured = new Object();
        futures.add(pool.call(0, captured::hashCode));
        return new WeakReference<>(captured);
    }

    private static void refusesNull(String name, Runnable call) {
        assertThatNullPointerException().isThrownBy(call::run).withMessageStartingWith(name);
    }

    private static void refuses(String name, Runnable call) {
        assertThatIllegalArgumentException().isThrownBy(call::run).withMessageStartingWith(name);
    }
}
