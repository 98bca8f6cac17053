package io.mdt.types.queue;

import static io.mdt.types.testing.GuavaSuites.assertPasses;
import static io.mdt.types.testing.Refusals.assertRefusesNull;
import static io.mdt.types.testing.Refusals.assertRefusesValue;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import com.google.common.collect.testing.QueueTestSuiteBuilder;
import com.google.common.collect.testing.TestStringQueueGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BlockingQueueAdapterTest {
    private final HybridQueue<Integer> queue = HybridQueue.create();
    private final BlockingQueue<Integer> adapter = queue.asBlockingQueue();

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false", "true, true"})
    void itKeepsTheContractOfQueue(boolean bounded, boolean viewPerElement) {
        TestStringQueueGenerator generator = new TestStringQueueGenerator() {
            @Override
            protected Queue<String> create(String[] elements) {
                HybridQueue<String> created = bounded ? HybridQueue.bounded(10) : HybridQueue.create();
                for (String element : elements) {
                    (viewPerElement ? created.newView() : created.local()).weakEnqueue(element);
                }
                if (viewPerElement) {
                    created.mergeAll();
                }
                return created.asBlockingQueue();
            }
        };

        assertPasses(
                QueueTestSuiteBuilder.using(generator)
                        .named("HybridQueue.asBlockingQueue")
                        .withFeatures(
                                CollectionFeature.GENERAL_PURPOSE,
                                CollectionFeature.KNOWN_ORDER,
                                CollectionFeature.ALLOWS_NULL_QUERIES,
                                CollectionSize.ANY)
                        .createTestSuite(),
                200);
    }

    @Test
    void badArgumentsAreRefusedAndChangeNothing() {
        adapter.add(1);

        assertRefusesNull("element", () -> adapter.offer(null));
        assertRefusesNull("element", () -> adapter.put(null));
        assertRefusesNull("unit", () -> adapter.offer(2, 1, null));
        assertRefusesNull("target", () -> adapter.drainTo(null));
        assertRefusesNull("filter", () -> adapter.removeIf(null));
        assertRefusesValue("target", () -> adapter.drainTo(queue.asBlockingQueue()));

        assertThat(adapter.drainTo(new ArrayList<>(), -1)).isZero();
        assertThat(adapter).containsExactly(1);
    }

    @Test
    void everyReadAndRemovalSeesWhatIsPendingInOtherViews() {
        HybridQueue.View<Integer> producer = queue.newView();
        List<Integer> drained = new ArrayList<>();

        producer.weakEnqueue(1);
        assertThat(adapter.poll()).isEqualTo(1);
        producer.weakEnqueue(2);
        assertThat(adapter.peek()).isEqualTo(2);
        producer.weakEnqueue(3);
        assertThat(adapter.contains(3)).isTrue();
        producer.weakEnqueue(4);
        assertThat(adapter.remove(4)).isTrue();
        producer.weakEnqueue(5);
        assertThat(adapter.iterator()).toIterable().containsExactly(2, 3, 5);
        producer.weakEnqueue(6);
        assertThat(adapter.drainTo(drained)).isEqualTo(4);

        assertThat(drained).containsExactly(2, 3, 5, 6);
    }

    @Test
    void enqueuesGoBehindTheCallersPendingElements() throws InterruptedException {
        queue.weakEnqueue(1);
        adapter.offer(2);
        queue.weakEnqueue(3);
        adapter.put(4);
        queue.weakEnqueue(5);
        adapter.offer(6, 0, SECONDS);

        assertThat(adapter).containsExactly(1, 2, 3, 4, 5, 6);
    }

    @Test
    void remainingCapacityCountsPendingElementsButNotReservedRoom() {
        HybridQueue<Integer> bounded = HybridQueue.bounded(100);
        bounded.newView().weakEnqueue(1);

        assertThat(bounded.asBlockingQueue().remainingCapacity()).isEqualTo(99);
        assertThat(adapter.remainingCapacity()).isEqualTo(Integer.MAX_VALUE);
    }

    @Test
    void anIteratorRemovesTheVeryObjectIfItIsStillThere() {
        BlockingQueue<List<Integer>> lists = HybridQueue.<List<Integer>>create().asBlockingQueue();
        List<Integer> equalButOther = new ArrayList<>();
        lists.addAll(List.of(new ArrayList<>(), equalButOther));
        Iterator<List<Integer>> iterator = lists.iterator();

        iterator.next();
        lists.remove();
        iterator.remove();

        assertThat(lists).singleElement().isSameAs(equalButOther);
    }

    @Test
    void aFilterMayUseTheQueueAndRemovesOnlyAsManyOccurrencesAsItChose() {
        adapter.addAll(List.of(1, 1, 1));

        assertThat(adapter.removeIf(element -> adapter.size() < 5 && adapter.add(element)))
                .isTrue();

        assertThat(adapter).containsExactly(1, 1, 1);
    }

    @Test
    void anEqualsThatCallsBackIsRefusedAndLeavesTheQueueWhole() {
        adapter.addAll(List.of(1, 2));
        Object callingBack = new Object() {
            @Override
            public boolean equals(Object other) {
                return adapter.add(3);
            }

            @Override
            public int hashCode() {
                return 0;
            }
        };

        assertThatIllegalStateException().isThrownBy(() -> adapter.remove(callingBack));

        assertThat(adapter).containsExactly(1, 2);
    }
}
