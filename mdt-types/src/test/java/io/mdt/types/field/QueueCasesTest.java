package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.queue.HybridQueue;
import io.mdt.types.queue.WorkDeque;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Worker;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A queue that batches its enqueues still hands out all that it says it has. */
class QueueCasesTest {
    @ParameterizedTest
    @EnumSource
    void aSoleConsumerThatFindsTheQueueNotEmptyGetsAnElement(QueueKind kind) {
        HybridQueue<Integer> queue = kind.create(MergePolicy.manual());
        AtomicInteger dequeued = new AtomicInteger();
        Runnable consume = () -> {
            while (!queue.isEmpty()) {
                assertThat(queue.strongDequeue()).isNotNull();
                dequeued.incrementAndGet();
            }
        };

        Race.against(consume, producer -> {
            for (int element = 0; element < 100_000; element++) {
                queue.weakEnqueue(element);
                if (element % (producer + 1) == 0) {
                    queue.merge();
                }
            }
        });
        consume.run();

        assertThat(dequeued).hasValue(Race.THREADS * 100_000);
    }

    @Test
    void aSoleThiefThatFindsTheDequeNotEmptyGetsAnElement() {
        WorkDeque<Integer> deque = WorkDeque.create();
        AtomicInteger stolen = new AtomicInteger();
        Runnable steal = () -> {
            for (long left = deque.size(); left > 0; left--) {
                assertThat(deque.steal()).isNotNull();
                stolen.incrementAndGet();
            }
        };

        Race.against(steal, producer -> IntStream.range(0, 100_000).forEach(deque::push));
        steal.run();

        assertThat(stolen).hasValue(Race.THREADS * 100_000);
    }

    @ParameterizedTest
    @CsvSource({"UNBOUNDED, false", "UNBOUNDED, true", "BOUNDED, false", "BOUNDED, true"})
    void aWaitingConsumerGetsTheOneElementOfAProducerThatParks(QueueKind kind, boolean producerHadAView) {
        HybridQueue<Integer> queue = kind.create(MergePolicy.manual());
        try (Worker consumer = new Worker();
                Worker producer = new Worker()) {
            if (producerHadAView) {
                producer.run(queue::pull);
            }
            CompletableFuture<Integer> taken = consumer.startUntilParked(queue::take);

            producer.run(() -> queue.weakEnqueue(1));

            assertThat(taken.join()).isEqualTo(1);
        }
    }

    @ParameterizedTest
    @EnumSource
    void oneElementMoreThanABatchComesOutWholeAndInOrder(QueueKind kind) {
        for (int interval = 1; interval <= 32; interval++) {
            HybridQueue<Integer> queue = kind.create(MergePolicy.every(interval));
            List<Integer> elements = IntStream.rangeClosed(0, interval).boxed().toList();

            elements.forEach(queue::weakEnqueue);
            queue.merge();

            assertThat(Stream.generate(queue::strongDequeue).takeWhile(element -> element != null))
                    .as("under every(%s)", interval)
                    .containsExactlyElementsOf(elements);
        }
    }

    @Test
    void oneElementMoreThanABatchIsStolenWholeAndInOrder() {
        for (int interval = 1; interval <= 32; interval++) {
            WorkDeque<Integer> deque = WorkDeque.create(MergePolicy.every(interval));
            List<Integer> elements = IntStream.rangeClosed(0, interval).boxed().toList();

            elements.forEach(deque::push);
            deque.merge();

            assertThat(Stream.generate(deque::steal).takeWhile(element -> element != null))
                    .as("under every(%s)", interval)
                    .containsExactlyElementsOf(elements);
        }
    }
}
