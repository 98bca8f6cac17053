package io.mdt.types.set;

import static io.mdt.types.testing.GuavaSuites.assertPasses;
import static io.mdt.types.testing.Refusals.assertRefusesNull;
import static io.mdt.types.testing.Splitting.assertSplitsInHalves;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.testing.NavigableSetTestSuiteBuilder;
import com.google.common.collect.testing.SetTestSuiteBuilder;
import com.google.common.collect.testing.TestStringSetGenerator;
import com.google.common.collect.testing.TestStringSortedSetGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.SetFeature;
import io.mdt.types.testing.Race;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;

/** The live set and the snapshot, as the JDK's interfaces. */
class OrSetAsJdkSetTest {
    private final OrSet<Integer> set = OrSet.create();
    private final Set<Integer> live = set.asSet();

    @Test
    void theLiveSetKeepsTheContractOfSet() {
        TestStringSetGenerator generator = new TestStringSetGenerator() {
            @Override
            protected Set<String> create(String[] elements) {
                return pendingSetOf(elements).asSet();
            }

            @Override
            public List<String> order(List<String> insertionOrder) {
                Collections.sort(insertionOrder);
                return insertionOrder;
            }
        };

        assertPasses(
                SetTestSuiteBuilder.using(generator)
                        .named("OrSet.asSet")
                        .withFeatures(
                                SetFeature.GENERAL_PURPOSE,
                                CollectionFeature.KNOWN_ORDER,
                                CollectionFeature.ALLOWS_NULL_QUERIES,
                                CollectionSize.ANY)
                        .createTestSuite(),
                200);
    }

    @Test
    void aSnapshotAndItsRangesKeepTheContractOfNavigableSet() {
        TestStringSortedSetGenerator generator = new TestStringSortedSetGenerator() {
            @Override
            protected SortedSet<String> create(String[] elements) {
                return pendingSetOf(elements).snapshot();
            }
        };

        assertPasses(
                NavigableSetTestSuiteBuilder.using(generator)
                        .named("OrSet.snapshot")
                        .withFeatures(
                                CollectionFeature.SERIALIZABLE_INCLUDING_VIEWS,
                                CollectionFeature.KNOWN_ORDER,
                                CollectionFeature.ALLOWS_NULL_QUERIES,
                                CollectionSize.ANY)
                        .createTestSuite(),
                3500);
    }

    @Test
    void aSnapshotAndItsRangesSplitInHalves() {
        List<Integer> elements = IntStream.range(0, 3001).boxed().toList();
        elements.forEach(set::weakAdd);
        NavigableSet<Integer> snapshot = set.snapshot();
        List<Integer> descending = new ArrayList<>(elements.subList(0, 1000));
        Collections.reverse(descending);

        assertSplitsInHalves(snapshot, elements);
        assertSplitsInHalves(snapshot.subSet(77, 2222), elements.subList(77, 2222));
        assertSplitsInHalves(snapshot.headSet(1000, false).descendingSet(), descending);
    }

    @Test
    void theLiveSetSeesTheCallersPendingUpdatesAndNobodyElses() {
        set.newView().weakAdd(1);
        set.weakAdd(2);
        assertThat(live).containsExactly(2);

        set.weakAdd(3);
        assertThat(live.add(3)).isFalse();
        set.weakAdd(4);
        assertThat(live.remove(4)).isTrue();

        assertThat(set.snapshot()).containsExactly(1, 2, 3);
    }

    @Test
    void aRefusedElementMergesNothing() {
        set.weakAdd(1);

        assertRefusesNull("element", () -> live.add(null));

        assertThat(set.local().hasPending()).isTrue();
    }

    @Test
    void anIteratorOrAStreamCoversTheVersionOfItsCreation() {
        live.addAll(List.of(1, 2));
        Iterator<Integer> iterator = live.iterator();
        Stream<Integer> stream = live.stream();
        Stream<Integer> ofSpliterator = StreamSupport.stream(live.spliterator(), false);

        live.remove(2);
        live.addAll(List.of(3, 4));

        assertThat(iterator).toIterable().containsExactly(1, 2);
        assertThat(stream).containsExactly(1, 2);
        assertThat(ofSpliterator).containsExactly(1, 2);
    }

    @Test
    void removeAllMatchesByTheOrderAsRemoveDoes() {
        Set<String> words = OrSet.create(String.CASE_INSENSITIVE_ORDER).asSet();
        words.addAll(List.of("a", "b", "c"));

        assertThat(words.removeAll(List.of("A", "C", "X"))).isTrue();

        assertThat(words).containsExactly("b");
    }

    @Test
    void ofRacingAddsOfOneElementExactlyOneSucceeds() {
        AtomicInteger successes = new AtomicInteger();

        Race.run(thread -> {
            for (int element = 0; element < 2000; element++) {
                if (live.add(element)) {
                    successes.incrementAndGet();
                }
            }
        });

        assertThat(successes).hasValue(2000);
        assertThat(live).hasSize(2000);
    }

    private static OrSet<String> pendingSetOf(String[] elements) {
        OrSet<String> created = OrSet.create();
        Arrays.stream(elements).forEach(created::weakAdd);
        return created;
    }
}
