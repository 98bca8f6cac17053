package io.mdt.types.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.mdt.types.testing.Allocation;
import io.mdt.types.testing.Race;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openjdk.jol.info.GraphStats;

/** The adapter removes the occurrence that was asked for, and its bulk operations end, as the JDK's queues' do. */
class AdapterPositionsTest {
    private final HybridQueue<String> commands = HybridQueue.create();
    private final BlockingQueue<String> queue = commands.asBlockingQueue();

    @Test
    void anIteratorRemovesTheOccurrenceThatItReturned() {
        queue.addAll(List.of("open", "write", "close", "open"));

        iteratorAfter(4).remove();

        assertThat(queue).containsExactly("open", "write", "close");
    }

    @Test
    void removeIfRemovesTheOccurrencesThatMatched() {
        queue.addAll(List.of("open", "write", "close", "open"));
        AtomicInteger position = new AtomicInteger();

        assertThat(queue.removeIf(command -> position.getAndIncrement() == 3)).isTrue();

        assertThat(queue).containsExactly("open", "write", "close");
    }

    @Test
    void twoIteratorsAtOnePositionRemoveOneElement() {
        queue.addAll(List.of("open", "open", "open"));

        List.of(iteratorAfter(2), iteratorAfter(2)).forEach(Iterator::remove);

        assertThat(queue).hasSize(2);
    }

    @Test
    void anIteratorRemovesNothingForAnElementThatWasDequeued() {
        queue.addAll(List.of("open", "open"));
        Iterator<String> iterator = iteratorAfter(1);
        queue.remove();

        iterator.remove();

        assertThat(queue).containsExactly("open");
    }

    @Test
    void anIteratorRemovesAnElementThatAFailedDrainPutBack() {
        queue.addAll(List.of("open", "write", "close", "write"));
        Iterator<String> iterator = iteratorAfter(4);
        assertThatIllegalStateException().isThrownBy(() -> queue.drainTo(new ArrayBlockingQueue<>(1)));

        iterator.remove();

        assertThat(queue).containsExactly("write", "close");
    }

    @Test
    void oldAndNewIteratorsRemoveWhatTheJdksDo() {
        BlockingQueue<String> expected = new LinkedBlockingQueue<>();
        List<Runnable> removals = new ArrayList<>();
        Random random = new Random(1);
        for (int step = 0; step < 20_000; step++) {
            String command = List.of("open", "write", "close").get(random.nextInt(3));
            switch (random.nextInt(10)) {
                case 0 -> assertThat(queue.poll()).isEqualTo(expected.poll());
                case 1 -> assertThat(queue.remove(command)).isEqualTo(expected.remove(command));
                case 2, 3, 4 -> {
                    int steps = random.nextInt(expected.size() + 1);
                    if (steps > 0) {
                        removals.add(bothRemove(iteratorAfter(steps), advance(expected.iterator(), steps)));
                    }
                }
                case 5, 6 -> {
                    while (removals.size() > 5) {
                        removals.remove(random.nextInt(removals.size())).run();
                    }
                }
                default -> {
                    while (expected.size() < 30 && random.nextInt(4) > 0) {
                        expected.add(command);
                        assertThat(step % 2 == 0 ? commands.weakEnqueue(command) : queue.add(command))
                                .isTrue();
                    }
                }
            }
            assertThat(queue.size()).isEqualTo(expected.size());
            assertThat(queue.toArray()).isEqualTo(expected.toArray());
        }
    }

    @Test
    void iteratorsThatRaceWithConsumersLoseAndRepeatNoOtherElement() {
        HybridQueue<Integer> numbers = HybridQueue.bounded(64);
        BlockingQueue<Integer> adapter = numbers.asBlockingQueue();
        BlockingQueue<Integer> taken = new LinkedBlockingQueue<>();
        int count = 40_000;

        Race.against(() -> removeOddByIterator(adapter), thread -> {
            for (int number = thread; number < count; number += Race.THREADS) {
                while (!numbers.weakEnqueue(number)) {
                    adapter.drainTo(taken, 3);
                }
            }
        });
        adapter.drainTo(taken);

        assertThat(taken).doesNotHaveDuplicates();
        assertThat(taken.stream().filter(number -> number % 2 == 0).count()).isEqualTo(count / 2);
        assertThat(adapter.remainingCapacity()).isEqualTo(64);
    }

    /** The size is asked after each removal, as a bounded queue's producers do. A pass over the queue would allocate. */
    @Test
    void aPurgeByIteratorCostsTheSameForEachElement() {
        assertThat(bytesToPurge(8_000)).isLessThan(6 * bytesToPurge(2_000));
    }

    @Test
    void aQueueThatRemoveIfHasEmptiedIsSmall() {
        queue.addAll(Collections.nCopies(50_000, "open"));
        AtomicInteger position = new AtomicInteger();

        queue.removeIf(command -> position.getAndIncrement() % 2 == 1);
        queue.removeIf(command -> true);

        assertThat(GraphStats.parseInstance(commands).totalSize()).isLessThan(10_000);
    }

    @Test
    void aDrainEndsThoughAProducerKeepsUpWithIt() {
        queue.add("first");
        List<String> refilling = new ArrayList<>() {
            @Override
            public boolean add(String element) {
                assertThat(size()).as("elements drained").isLessThan(100_000);
                return super.add(element) && queue.add("more");
            }
        };

        assertThat(queue.drainTo(refilling)).isEqualTo(refilling.size());
        assertThat(queue).containsExactly("more");
    }

    /** A clear that dequeues until it finds nothing would take the element that its own dequeue made room for. */
    @Test
    void aClearTakesOnlyWhatWasThere() {
        BlockingQueue<Integer> bounded = HybridQueue.<Integer>bounded(20_000).asBlockingQueue();
        for (int round = 0; round < 20; round++) {
            IntStream.range(0, 20_000).forEach(number -> bounded.add(-1));
            AtomicInteger accepted = new AtomicInteger();

            Race.run(thread -> {
                if (thread == 0) {
                    bounded.clear();
                } else if (thread == 1) {
                    while (!bounded.offer(1)) {
                        Thread.onSpinWait();
                    }
                    accepted.incrementAndGet();
                }
            });

            assertThat(bounded).hasSize(accepted.get()).containsOnly(1);
            bounded.remove();
        }
    }

    private static long bytesToPurge(int count) {
        return Allocation.bytesOfRepeating(() -> {
            HybridQueue<Integer> numbers = HybridQueue.create();
            for (int number = 0; number < count; number++) {
                try (HybridQueue.View<Integer> view = numbers.newView()) {
                    view.weakEnqueue(number);
                }
            }
            for (Iterator<Integer> iterator = numbers.asBlockingQueue().iterator(); iterator.hasNext(); ) {
                if (iterator.next() % 2 == 1) {
                    iterator.remove();
                    assertThat(numbers.mergedSize()).isLessThan(count);
                }
            }
            assertThat(numbers.size()).isEqualTo(count / 2);
        });
    }

    private static void removeOddByIterator(BlockingQueue<Integer> numbers) {
        for (Iterator<Integer> iterator = numbers.iterator(); iterator.hasNext(); ) {
            if (iterator.next() % 2 == 1) {
                iterator.remove();
            }
        }
    }

    private static Runnable bothRemove(Iterator<String> actual, Iterator<String> expected) {
        return () -> List.of(actual, expected).forEach(Iterator::remove);
    }

    private Iterator<String> iteratorAfter(int steps) {
        return advance(queue.iterator(), steps);
    }

    private static Iterator<String> advance(Iterator<String> iterator, int steps) {
        for (int step = 0; step < steps; step++) {
            iterator.next();
        }
        return iterator;
    }
}
