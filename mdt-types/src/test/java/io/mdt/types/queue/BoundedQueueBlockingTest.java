package io.mdt.types.queue;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.types.testing.Crowd;
import io.mdt.types.testing.Worker;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BoundedQueueBlockingTest {
    private final HybridQueue<Integer> full = HybridQueue.bounded(3);

    @AutoClose
    private final Crowd crowd = Crowd.of(4);

    private final Worker producer = crowd.workers().get(0);

    @BeforeEach
    void fillWithPendingElements() {
        List.of(1, 2, 3).forEach(full.newView()::weakEnqueue);
    }

    @Test
    void aProducerMergesWhatFillsTheQueueBeforeItWaits() {
        CompletableFuture<Boolean> put = producer.startUntilParked(() -> put(full, 4));

        assertThat(full.strongDequeue()).isEqualTo(1);

        assertThat(put.join()).isTrue();
        assertThat(full.asBlockingQueue()).containsExactly(2, 3, 4);
    }

    @Test
    void eachWayOfLeavingWakesAsManyProducersAsItMakesRoomFor() throws Exception {
        assertWakes(1, full::take);
        assertWakes(1, full::mergeAndDequeue);
        assertWakes(1, full.asBlockingQueue()::poll);
        assertWakes(1, () -> full.asBlockingQueue().remove(0));
        assertWakes(3, () -> full.asBlockingQueue().removeIf(element -> true));
        assertWakes(3, () -> full.strongDrainTo(new ArrayList<>(), 3));
        assertWakes(
                2,
                () -> assertThatIllegalStateException()
                        .isThrownBy(() -> full.strongDrainTo(new ArrayBlockingQueue<>(2), 3)));
    }

    @Test
    void offerReturnsFalseOnlyAfterItsTimeout() throws InterruptedException {
        long start = System.nanoTime();

        assertThat(full.offer(4, 30, MILLISECONDS)).isFalse();

        assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(MILLISECONDS.toNanos(30));
        assertThat(full.offer(4, Long.MIN_VALUE, DAYS)).isFalse();
        assertThat(full.asBlockingQueue()).containsExactly(1, 2, 3);
    }

    @Test
    void anInterruptEndsTheWaitAndEnqueuesNothing() {
        for (Callable<Boolean> wait : List.<Callable<Boolean>>of(() -> put(full, 4), () -> full.offer(4, 1, DAYS))) {
            CompletableFuture<Boolean> stillInterrupted = producer.startUntilParked(() -> {
                assertThatThrownBy(wait::call).isInstanceOf(InterruptedException.class);
                return Thread.interrupted();
            });

            producer.interrupt();

            assertThat(stillInterrupted.join()).isFalse();
        }
        assertThat(full.asBlockingQueue()).containsExactly(1, 2, 3);
    }

    @Test
    void anInterruptedThreadIsRefusedEvenIfThereIsRoom() {
        HybridQueue<Integer> empty = HybridQueue.bounded(1);
        Thread.currentThread().interrupt();

        assertThatThrownBy(() -> empty.put(1)).isInstanceOf(InterruptedException.class);

        assertThat(empty.isEmpty()).isTrue();
    }

    @Test
    void aDequeueFromADrainsTargetLosesNothingWhileAProducerWaits() {
        CompletableFuture<Boolean> put = producer.startUntilParked(() -> put(full, 4));
        List<Integer> dequeuing = new ArrayList<>() {
            @Override
            public boolean add(Integer element) {
                return super.add(element) && super.add(full.strongDequeue());
            }
        };

        assertThat(full.strongDrainTo(dequeuing, 1)).isEqualTo(1);

        assertThat(dequeuing).containsExactly(1, 2);
        assertThat(put.join()).isTrue();
        assertThat(full.asBlockingQueue()).containsExactly(3, 4);
    }

    @Test
    void lackOfMemoryCostsNeitherADequeuedElementNorAWakeUp() throws Exception {
        String output = FullHeap.run(BoundedQueueWithoutMemory.class);

        assertThat(output).contains("dequeued: first, failed puts: 2");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void lackOfMemoryInTheFirstDrainLosesAndRepeatsNothing(boolean inTarget) throws Exception {
        assertThat(FullHeap.run(FirstDrainWithoutMemory.class, "-DinTarget=" + inTarget))
                .contains("taken: [1, 1, 1, 1, 1], room: 5");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 50})
    void producersAndConsumersNeverWaitForEachOther(int capacity) {
        int each = 2000;
        HybridQueue<Integer> queue = HybridQueue.bounded(capacity);
        List<Worker> workers = crowd.workers();

        List<CompletableFuture<List<Integer>>> consumed = List.of(
                workers.get(0).start(() -> consume(queue, each)), workers.get(1).start(() -> consume(queue, each)));
        List<CompletableFuture<Integer>> produced = List.of(
                workers.get(2).start(() -> produce(queue, 0, each)),
                workers.get(3).start(() -> produce(queue, each, 2 * each)));

        assertThat(produced).map(CompletableFuture::join).containsExactly(each, each);
        assertThat(consumed.stream()
                        .flatMap(result -> result.join().stream())
                        .sorted()
                        .toList())
                .isEqualTo(IntStream.range(0, 2 * each).boxed().toList());
    }

    /** Each of the producers puts a zero, so the queue is full again afterwards. */
    private void assertWakes(int producers, Callable<?> leave) throws Exception {
        List<CompletableFuture<Boolean>> puts = crowd.workers().stream()
                .limit(producers)
                .map(worker -> worker.startUntilParked(() -> put(full, 0)))
                .toList();

        leave.call();

        assertThat(puts).map(CompletableFuture::join).containsOnly(true);
        assertThat(full.size()).isEqualTo(3);
    }

    private static int produce(HybridQueue<Integer> queue, int from, int to) throws InterruptedException {
        for (int element = from; element < to; element++) {
            if (!queue.weakEnqueue(element)) {
                queue.put(element);
            }
        }
        return to - from;
    }

    private static List<Integer> consume(HybridQueue<Integer> queue, int count) throws InterruptedException {
        List<Integer> taken = new ArrayList<>();
        while (taken.size() < count) {
            taken.add(queue.take());
        }
        return taken;
    }

    private static boolean put(HybridQueue<Integer> queue, int element) throws InterruptedException {
        queue.put(element);
        return true;
    }
}
