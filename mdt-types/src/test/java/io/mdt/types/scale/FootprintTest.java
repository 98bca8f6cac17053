package io.mdt.types.scale;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.bag.AddOnlyBag;
import io.mdt.types.counter.BoundedCounter;
import io.mdt.types.counter.CounterMap;
import io.mdt.types.counter.PCounter;
import io.mdt.types.counter.PNCounter;
import io.mdt.types.queue.HybridQueue;
import io.mdt.types.set.OrSet;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jol.info.GraphLayout;

/** Sizes, with compressed references. The views are tied to no thread, since JOL would follow one everywhere. */
class FootprintTest {
    private static final int COUNT = 100_000;

    private final Integer[] elements = IntStream.range(0, COUNT).boxed().toArray(Integer[]::new);

    @Test
    void aCounterThatNobodyHasUsedTakesAtMost160Bytes() {
        MergePolicy policy = MergePolicy.every(64).orWithin(Duration.ofSeconds(1));

        assertThat(List.of(PCounter.create(policy), PNCounter.create(policy), BoundedCounter.create(9, policy)))
                .allSatisfy(counter -> assertThat(sizeOf(counter)).isLessThanOrEqualTo(160));
    }

    @Test
    void aBagElementTakesAtMost8BytesWhileNothingIsLookedUp() {
        AddOnlyBag<Integer> bag = AddOnlyBag.create(MergePolicy.every(256));
        List<AddOnlyBag.View<Integer>> views = List.of(bag.newView(), bag.newView());

        for (Integer element : elements) {
            views.get(element % 2).weakAdd(element);
        }

        assertThat(bag.snapshot()).hasSize(COUNT);
        assertThat(bytesPerElement(bag, elements)).isLessThanOrEqualTo(8);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 256, COUNT})
    void aSetElementTakesAtMost32Bytes(int interval) {
        OrSet<Integer> set = OrSet.create(MergePolicy.every(interval));
        Collections.shuffle(Arrays.asList(elements), new Random(1));

        try (OrSet.View<Integer> view = set.newView()) {
            Arrays.stream(elements).forEach(view::weakAdd);
        }

        assertThat(set.snapshot()).hasSize(COUNT);
        assertThat(bytesPerElement(set, elements)).isLessThanOrEqualTo(32);
    }

    @Test
    void aSetElementTakesAtMost32BytesAfterMostOthersAreRemoved() {
        OrSet<Integer> set = OrSet.create();
        Integer[] kept =
                Arrays.stream(elements).filter(element -> element % 50 == 0).toArray(Integer[]::new);

        Arrays.stream(elements).forEach(set::strongAdd);
        Arrays.stream(elements).filter(element -> element % 50 != 0).forEach(set::strongRemove);

        assertThat(set.snapshot()).containsExactly(kept);
        assertThat(bytesPerElement(set, kept)).isLessThanOrEqualTo(32);
    }

    @Test
    void aCounterMapKeyTakesAtMost80BytesOnceItsViewIsClosedAndNoneAfterAReset() {
        CounterMap<Integer> map = CounterMap.create();
        map.newView().close();
        Integer[] keys = Arrays.copyOf(elements, 10_000);
        long emptyBytes = sizeOf(map);

        try (CounterMap.View<Integer> view = map.newView()) {
            Arrays.stream(keys).forEach(view::weakIncrement);
        }

        assertThat(bytesPerElement(map, keys)).isLessThanOrEqualTo(80);
        assertThat(map.snapshotThenReset()).hasSameSizeAs(keys);
        assertThat(sizeOf(map)).isLessThanOrEqualTo(emptyBytes);
    }

    /** The sizes lie on both sides of a step in the tables' growth. */
    @ParameterizedTest
    @ValueSource(ints = {1_021, 1_022, 10_000, 58_839, 58_840, COUNT})
    void aCounterMapKeyTakesAtMost100BytesWithOneOpenView(int count) {
        CounterMap<Integer> map = CounterMap.create();
        CounterMap.View<Integer> view = map.newView();
        Integer[] keys = Arrays.copyOf(elements, count);

        Arrays.stream(keys).forEach(view::weakIncrement);

        assertThat(map.snapshot()).hasSameSizeAs(keys);
        assertThat(bytesPerElement(map, keys)).isLessThanOrEqualTo(100);
    }

    @Test
    void aBoundedQueueTakesNoMemoryForRoomThatIsNotUsed() {
        assertThat(sizeOf(HybridQueue.bounded(Integer.MAX_VALUE))).isEqualTo(sizeOf(HybridQueue.bounded(1)));
    }

    private static double bytesPerElement(Object collection, Integer[] contents) {
        return (double) (sizeOf(collection, contents) - sizeOf((Object) contents)) / contents.length;
    }

    private static long sizeOf(Object... roots) {
        return GraphLayout.parseInstance(roots).totalSize();
    }
}
