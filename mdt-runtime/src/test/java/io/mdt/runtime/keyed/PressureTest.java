package io.mdt.runtime.keyed;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;
import static io.mdt.runtime.keyed.Fixture.SOON;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.testing.GcFinalization;
import io.mdt.runtime.internal.Heap;
import io.mdt.runtime.internal.Waits;
import io.mdt.testing.OwnJvm;
import io.mdt.testing.VirtualThreads;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Many workers, many keys, and little memory. */
class PressureTest {
    @RegisterExtension
    final Fixture fixture = new Fixture();

    @ParameterizedTest
    @EnumSource
    @Tag("thorough")
    void everyTaskIsRunOrRefusedWhenTheHeapIsFull(Balancing balancing) throws Exception {
        assertThat(OwnJvm.run(FullHeap.class, "-Xmx64m", "-XX:+UseSerialGC", "-Dbalancing=" + balancing))
                .contains("all accepted tasks ran");
    }

    @ParameterizedTest
    @EnumSource
    void blockingTaskCostsAboutOneWakeUpAmong200Workers(Balancing balancing) {
        KeyedExecutor pool = fixture.start(fixture.builder(200).balancing(balancing));
        fixture.awaitAllParked();
        int tasks = 100;
        long[] waits = new long[7];

        for (int round = 0; round < waits.length; round++) {
            long waitsBefore = countWaitsOfWorkers();
            int submitted = (round + 1) * tasks;
            for (int key = submitted - tasks; key < submitted; key++) {
                pool.execute("key-" + key, () -> sleepUninterruptibly(10, MILLISECONDS));
                if (key % 5 == 0) {
                    sleepUninterruptibly(1, MILLISECONDS);
                }
            }
            SOON.until(() -> pool.stats().tasks() == submitted);
            fixture.awaitAllParked();
            waits[round] = countWaitsOfWorkers() - waitsBefore;
        }

        // The JVM also counts the naps behind a lock whose holder has lost its CPU. Those are no wake-ups, and strike
        // only that round, whereas waking too many workers shows in all of them.
        Arrays.sort(waits);
        // Each task sleeps once, and the worker that it woke parks again. A key that is sent on wakes one more.
        assertThat(waits[waits.length / 2]).isLessThanOrEqualTo(3L * tasks);
    }

    @ParameterizedTest
    @EnumSource
    @EnabledForJreRange(min = JRE.JAVA_21)
    void thousandsOfVirtualWorkersNeedLittleMemoryAndRunEveryTask(Balancing balancing) {
        long bytesBefore = Heap.liveBytes();
        KeyedExecutor pool =
                fixture.start(fixture.builder(4_000).balancing(balancing).threadFactory(VirtualThreads.factory()));
        for (int key = 0; key < 20_000; key++) {
            pool.execute(key, () -> sleepUninterruptibly(10, MILLISECONDS));
        }
        SOON.until(() -> pool.stats().tasks() == 20_000);

        assertThat(Heap.liveBytes() - bytesBefore).isLessThan(4_000 * 8_000L);
    }

    @ParameterizedTest
    @EnumSource
    void comparableKeysOfOneHashCodeAreFoundInLogarithmicTime(Balancing balancing) {
        KeyedExecutor pool = fixture.start(fixture.builder(1).balancing(balancing));
        Blocker blocker = fixture.block(pool, "start");
        AtomicLong comparisons = new AtomicLong();
        AtomicInteger ran = new AtomicInteger();
        int keys = 30_000;

        for (int key = 0; key < keys; key++) {
            pool.execute(new CountingKey(key, comparisons), ran::incrementAndGet);
        }
        blocker.release();
        pool.close();

        assertThat(ran).hasValue(keys);
        assertThat(comparisons).hasValueLessThan(200L * keys);
    }

    @ParameterizedTest
    @EnumSource
    void burstOfKeysLeavesNoLargeTable(Balancing balancing) {
        KeyedExecutor pool = fixture.start(fixture.builder(1).balancing(balancing));
        Object unused = pool.callAsync("never idle", CompletableFuture::new);
        Blocker blocker = fixture.block(pool, "start");
        long bytesBefore = Heap.liveBytes();
        for (int key = 0; key < 400_000; key++) {
            pool.execute(key, () -> {});
        }
        blocker.release();
        SOON.until(() -> pool.stats().tasks() > 400_001);
        pool.call("later", () -> "ran").join();
        fixture.awaitAllParked();

        assertThat(Heap.liveBytes() - bytesBefore).isLessThan(1_000_000);
    }

    @ParameterizedTest
    @EnumSource
    void waitingTaskIsCollectedHoweverItsFutureIsEnded(Balancing balancing) {
        KeyedExecutor pool = fixture.start(fixture.builder(1).balancing(balancing));
        fixture.block(pool, "key");
        List<Consumer<CompletableFuture<Integer>>> endings = List.of(
                future -> future.cancel(false),
                future -> future.complete(0),
                future -> future.completeExceptionally(new IllegalStateException()));
        List<WeakReference<Object>> captured = new ArrayList<>();

        for (Consumer<CompletableFuture<Integer>> ending : endings) {
            ending.accept(callWithNewArray(pool, captured));
        }

        captured.forEach(GcFinalization::awaitClear);
    }

    private static CompletableFuture<Integer> callWithNewArray(KeyedExecutor pool, List<WeakReference<Object>> arrays) {
        byte[] array = new byte[1 << 20];
        arrays.add(new WeakReference<>(array));
        return pool.call("key", () -> array.length);
    }

    private long countWaitsOfWorkers() {
        return fixture.threads.stream().mapToLong(Waits::countWaits).sum();
    }

    private record CountingKey(int number, AtomicLong comparisons) implements Comparable<CountingKey> {
        @Override
        public int compareTo(CountingKey other) {
            comparisons.incrementAndGet();
            return Integer.compare(number, other.number);
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof CountingKey key && compareTo(key) == 0;
        }

        @Override
        public int hashCode() {
            return 0;
        }
    }
}
