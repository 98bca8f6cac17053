package io.mdt.types.queue;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Race;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphStats;

/** Removal from the middle, which splits, renumbers and bypasses segments while consumers claim from them. */
class QueueRemovalTest {
    private static final int CAPACITY = 64;

    @Test
    void orderSizeAndRoomStayRightThroughRemovalsAndFailedDrains() {
        HybridQueue<Integer> queue = HybridQueue.bounded(CAPACITY);
        BlockingQueue<Integer> adapter = queue.asBlockingQueue();
        Queue<Integer> expected = new ArrayDeque<>();
        Random random = new Random(1);

        for (int step = 0; step < 20_000; step++) {
            Integer recent = step - random.nextInt(100);
            int divisor = random.nextInt(2, 9);
            switch (random.nextInt(40)) {
                case 0 ->
                    assertThat(adapter.removeIf(element -> element % divisor == 0))
                            .isEqualTo(expected.removeIf(element -> element % divisor == 0));
                case 1, 2 ->
                    drainAndFail(queue).forEach(element -> assertThat(element).isEqualTo(expected.poll()));
                case 3, 4, 5 -> assertThat(adapter.poll()).isEqualTo(expected.poll());
                case 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 ->
                    assertThat(adapter.remove(recent)).isEqualTo(expected.remove(recent));
                default -> {
                    boolean accepted = random.nextBoolean() ? queue.weakEnqueue(step) : adapter.offer(step);
                    assertThat(accepted).isEqualTo(expected.size() < CAPACITY && expected.add(step));
                }
            }
            assertThat(adapter.size()).isEqualTo(expected.size());
        }

        assertThat(adapter).containsExactlyElementsOf(expected);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void removalsLeaveNothingBehindThoughNobodyDequeues(boolean behindAnElement) {
        HybridQueue<Integer> queue = HybridQueue.create();
        BlockingQueue<Integer> adapter = queue.asBlockingQueue();
        if (behindAnElement) {
            adapter.add(-1);
        }

        for (int element = 0; element < 5000; element++) {
            try (HybridQueue.View<Integer> view = queue.newView()) {
                view.weakEnqueue(element);
            }
            assertThat(adapter.remove(element)).isTrue();
        }

        assertThat(GraphStats.parseInstance(queue).totalSize()).isLessThan(4096);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void racingRemovalsAndConsumersGetEachElementExactlyOnce(boolean bounded) {
        int elements = 40_000;
        HybridQueue<Integer> queue = bounded ? HybridQueue.bounded(CAPACITY) : HybridQueue.create();
        BlockingQueue<Integer> adapter = queue.asBlockingQueue();
        Queue<Integer> taken = new ConcurrentLinkedQueue<>();

        Race.run(thread -> {
            for (int element = thread; element < elements; element += Race.THREADS) {
                while (!queue.weakEnqueue(element)) {
                    taken.addAll(drainAndFail(queue));
                }
                Integer earlier = element - element % 3 * Race.THREADS;
                if (element % 5 < 3 && adapter.remove(earlier)) {
                    taken.add(earlier);
                } else if (element % 7 == 0) {
                    taken.addAll(drainAndFail(queue));
                } else {
                    Stream.ofNullable(queue.strongDequeue()).forEach(taken::add);
                }
                assertThat(queue.mergedSize()).isBetween(0L, bounded ? CAPACITY : (long) elements);
            }
        });

        assertThat(adapter.size()).isEqualTo(elements - taken.size());
        adapter.drainTo(taken);
        assertThat(taken.stream().sorted().toList())
                .isEqualTo(IntStream.range(0, elements).boxed().toList());
    }

    @Test
    void aCopyHasNoElementTwiceThatAFailedDrainPutBack() {
        QueueGlobal<Integer> queue = queueWithOneMergePerElement(1, 2, 3);
        AtomicBoolean drained = new AtomicBoolean();
        List<QueuePosition<Integer>> copy = new ArrayList<>() {
            @Override
            public boolean add(QueuePosition<Integer> element) {
                if (!drained.getAndSet(true)) {
                    putFirstBackAfterTheHeadHasMovedOn(queue);
                }
                return super.add(element);
            }
        };

        new QueueSearch<>(queue.segments).copyTo(copy);

        assertThat(copy).map(QueuePosition::element).containsExactly(1, 3);
    }

    /** Leaves 1 and 3 of 1, 2 and 3. */
    private static void putFirstBackAfterTheHeadHasMovedOn(QueueGlobal<Integer> queue) {
        List<Integer> refusing = new ArrayList<>() {
            @Override
            public boolean add(Integer element) {
                throw new IllegalStateException("refused after " + queue.dequeue());
            }
        };
        try {
            queue.drainTo(refusing, 1);
        } catch (IllegalStateException refusal) {
            assertThat(refusal).hasMessage("refused after 2");
        }
    }

    private static QueueGlobal<Integer> queueWithOneMergePerElement(int... elements) {
        QueueGlobal<Integer> global = new QueueGlobal<>(MergePolicy.manual());
        for (int element : elements) {
            try (QueueView<Integer> view = global.newView()) {
                view.weakEnqueue(element);
            }
        }
        return global;
    }

    /** Returns what a target with room for two elements took. The rest of its claim is put back. */
    private static Queue<Integer> drainAndFail(HybridQueue<Integer> queue) {
        Queue<Integer> target = new ArrayBlockingQueue<>(2);
        try {
            queue.strongDrainTo(target, 20);
        } catch (IllegalStateException full) {
            assertThat(target).hasSize(2);
        }
        return target;
    }
}
