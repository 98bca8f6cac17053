package io.mdt.types.bag;

import static io.mdt.types.testing.GuavaSuites.assertPasses;
import static io.mdt.types.testing.Splitting.assertSplitsInHalves;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.testing.CollectionTestSuiteBuilder;
import com.google.common.collect.testing.TestStringCollectionGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The live collection and the snapshot, as the JDK's interface. */
class AddOnlyBagAsCollectionTest {
    private final AddOnlyBag<Integer> bag = AddOnlyBag.create();
    private final Collection<Integer> live = bag.asCollection();

    @Test
    void theLiveCollectionKeepsTheContractOfCollection() {
        assertPasses(
                suiteOf(AddOnlyBag::asCollection)
                        .named("AddOnlyBag.asCollection")
                        .withFeatures(CollectionFeature.SUPPORTS_ADD)
                        .createTestSuite(),
                150);
    }

    @Test
    void aSnapshotKeepsTheContractOfCollection() {
        assertPasses(
                suiteOf(AddOnlyBag::snapshot)
                        .named("AddOnlyBag.snapshot")
                        .withFeatures(CollectionFeature.SERIALIZABLE)
                        .createTestSuite(),
                150);
    }

    @Test
    void aSnapshotSplitsInHalvesHoweverUnevenItsMergesWere() {
        List<Integer> elements = IntStream.range(0, 3001).boxed().toList();
        elements.subList(0, 2900).forEach(bag::weakAdd);
        for (int element : elements.subList(2900, 3001)) {
            bag.merge();
            try (AddOnlyBag.View<Integer> view = bag.newView()) {
                view.weakAdd(element);
            }
        }

        assertSplitsInHalves(bag.snapshot(), elements);
        assertThat(live.parallelStream().toList()).isEqualTo(elements);
    }

    @Test
    void theLiveCollectionAddsBehindTheCallersPendingElementsAndSeesNobodyElses() {
        bag.newView().weakAdd(0);
        bag.weakAdd(1);
        live.add(2);
        bag.weakAdd(3);

        assertThat(live).containsExactly(1, 2, 3);
    }

    @Test
    void addingTheBagToItselfDoublesIt() {
        live.addAll(List.of(1, 2));

        live.addAll(bag.asCollection());

        assertThat(live).containsExactly(1, 2, 1, 2);
    }

    private static CollectionTestSuiteBuilder<String> suiteOf(
            Function<AddOnlyBag<String>, Collection<String>> asCollection) {
        TestStringCollectionGenerator generator = new TestStringCollectionGenerator() {
            @Override
            protected Collection<String> create(String[] elements) {
                AddOnlyBag<String> created = AddOnlyBag.create();
                Arrays.stream(elements).forEach(created::weakAdd);
                return asCollection.apply(created);
            }
        };
        return CollectionTestSuiteBuilder.using(generator)
                .withFeatures(CollectionFeature.KNOWN_ORDER, CollectionFeature.ALLOWS_NULL_QUERIES, CollectionSize.ANY);
    }
}
