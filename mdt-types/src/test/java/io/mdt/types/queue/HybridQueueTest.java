package io.mdt.types.queue;

import static io.mdt.types.testing.Refusals.assertRefusesNull;
import static io.mdt.types.testing.Refusals.assertRefusesValue;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Worker;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HybridQueueTest {
    private final HybridQueue<Integer> queue = HybridQueue.create();

    @Test
    void badArgumentsAreRefusedAndChangeNothing() {
        HybridQueue.View<Integer> view = queue.local();
        queue.strongEnqueue(1);

        assertRefusesNull("element", () -> queue.weakEnqueue(null));
        assertRefusesNull("element", () -> queue.strongEnqueue(null));
        assertRefusesNull("element", () -> view.weakEnqueue(null));
        assertRefusesNull("element", () -> view.strongEnqueue(null));
        assertRefusesNull("target", () -> queue.strongDrainTo(null, 1));
        assertRefusesNull("target", () -> view.strongDrainTo(null, 1));
        assertRefusesValue("max", () -> queue.strongDrainTo(new ArrayList<>(), -1));
        assertRefusesNull("unit", () -> queue.poll(1, null));

        assertThat(view.hasPending()).isFalse();
        assertThat(drain()).containsExactly(1);
    }

    @Test
    void strongReadsSeeTheGlobalViewAloneAndIsEmptyIsExact() {
        assertThat(queue.isEmpty()).isTrue();
        assertThat(queue.weakEnqueue(1)).isTrue();

        assertThat(queue.strongDequeue()).isNull();
        assertThat(drain()).isEmpty();
        assertThat(queue.mergedSize()).isZero();
        assertThat(queue.isEmpty()).isFalse();
    }

    @Test
    void mergeAndDequeueMergesItsOwnViewAlone() {
        queue.newView().weakEnqueue(1);
        queue.weakEnqueue(2);

        assertThat(queue.mergeAndDequeue()).isEqualTo(2);
        assertThat(queue.mergeAndDequeue()).isNull();
    }

    @Test
    void consumingCreatesNoView() {
        IntStream.range(0, 6).forEach(queue::strongEnqueue);
        try (Worker consumer = new Worker()) {
            List<Integer> taken = consumer.call(() ->
                    List.of(queue.strongDequeue(), queue.mergeAndDequeue(), queue.take(), queue.poll(0, SECONDS)));
            consumer.run(() -> queue.strongDrainTo(new ArrayList<>(), 1));

            Await.collected(consumer.closeAndForget());
            assertThat(taken).containsExactly(0, 1, 2, 3);
        }
        assertThat(drain()).containsExactly(5);
    }

    @Test
    void aDrainTakesAtMostMaxElementsAcrossMerges() {
        queue.strongEnqueue(0);
        IntStream.range(1, 5).forEach(queue::weakEnqueue);
        queue.merge();
        List<Integer> target = new ArrayList<>();

        assertThat(queue.strongDrainTo(target, 0)).isZero();
        assertThat(queue.strongDrainTo(target, 3)).isEqualTo(3);

        assertThat(target).containsExactly(0, 1, 2);
        assertThat(drain()).containsExactly(3, 4);
    }

    @Test
    void racingMergesKeepEachViewsOrderAndEachBatchAdjacent() {
        int batch = 500;
        int perThread = 20 * batch;
        Race.run(thread -> {
            for (int i = 1; i <= perThread; i++) {
                queue.weakEnqueue(thread * perThread + i - 1);
                if (i % batch == 0) {
                    queue.merge();
                }
            }
        });

        List<Integer> elements = drain();
        int[] next = IntStream.range(0, Race.THREADS)
                .map(thread -> thread * perThread)
                .toArray();
        assertThat(elements).hasSize(Race.THREADS * perThread);
        for (int position = 0; position < elements.size(); position++) {
            int producerOfBatch = elements.get(position - position % batch) / perThread;
            assertThat(elements.get(position)).isEqualTo(next[producerOfBatch]++);
        }
    }

    @Test
    void racingConsumersAndFailingDrainsGetEachElementExactlyOnce() {
        HybridQueue<Integer> shared = HybridQueue.create(MergePolicy.every(50));
        Queue<Integer> taken = new ConcurrentLinkedQueue<>();
        Runnable failingDrain = () -> {
            Queue<Integer> target = new ArrayBlockingQueue<>(2);
            shared.mergeAll();
            try {
                shared.strongDrainTo(target, 20);
            } catch (IllegalStateException full) {
                assertThat(target).hasSize(2);
            }
            taken.addAll(target);
        };

        Race.against(failingDrain, thread -> {
            for (int element = thread; element < 100_000; element += Race.THREADS) {
                assertThat(element % 7 == 0 ? shared.strongEnqueue(element) : shared.weakEnqueue(element))
                        .isTrue();
                if (element % 3 == 0) {
                    Stream.ofNullable(shared.strongDequeue()).forEach(taken::add);
                } else if (element % 11 == 0) {
                    shared.strongDrainTo(taken, 5);
                }
            }
        });
        shared.mergeAll();
        shared.strongDrainTo(taken, Integer.MAX_VALUE);

        assertThat(taken.stream().sorted().toList())
                .isEqualTo(IntStream.range(0, 100_000).boxed().toList());
        assertThat(shared.size()).isZero();
    }

    @Test
    void aThreadThatEnqueuedStronglyNeverFindsTheQueueEmpty() {
        Race.run(thread -> {
            for (int i = 0; i < 50_000; i++) {
                queue.strongEnqueue(i);
                assertThat(queue.strongDequeue()).isNotNull();
            }
        });

        assertThat(queue.strongDequeue()).isNull();
    }

    private List<Integer> drain() {
        List<Integer> elements = new ArrayList<>();
        queue.strongDrainTo(elements, Integer.MAX_VALUE);
        return elements;
    }
}
