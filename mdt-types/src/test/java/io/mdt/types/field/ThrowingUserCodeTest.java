package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import io.mdt.types.bag.AddOnlyBag;
import io.mdt.types.counter.CounterMap;
import io.mdt.types.queue.HybridQueue;
import io.mdt.types.set.OrSet;
import io.mdt.types.testing.Worker;
import io.mdt.types.value.Accumulator;
import io.mdt.types.value.MergeableValue;
import io.mdt.types.value.MergeableValue.ThreeWayMerge;
import io.mdt.types.vote.EVote;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * User code throws on the third element, when the work is half done. Each test then goes on from another thread, which
 * a lock that was left held would block.
 */
class ThrowingUserCodeTest {
    private final RuntimeException failure = new ArithmeticException();
    private final List<Element> elements =
            IntStream.rangeClosed(1, 5).mapToObj(Element::new).toList();
    private final Element first = elements.get(0);
    private final Element third = elements.get(2);
    private volatile boolean thirdThrows;

    @AutoClose
    private final Worker other = new Worker();

    static Stream<Named<BiConsumer<Mergeable<?>, LocalView>>> merges() {
        return Stream.of(
                named("merge()", (object, view) -> view.merge()),
                named("close()", (object, view) -> view.close()),
                named("mergeAll()", (object, view) -> object.mergeAll()));
    }

    @ParameterizedTest
    @MethodSource("merges")
    void aComparatorThatFailsAMergeLeavesTheWholeBatchPending(BiConsumer<Mergeable<?>, LocalView> merge) {
        OrSet<Element> set = OrSet.create(Comparator.comparingInt(Element::id));
        Element merged = new Element(0);
        set.strongAdd(merged);
        OrSet.View<Element> view = set.newView();
        view.weakRemove(merged);
        elements.forEach(view::weakAdd);

        assertFailsOnTheThird(() -> merge.accept(set, view));

        assertThat(set.strongContains(merged)).isTrue();
        assertThat(elements).noneMatch(set::strongContains).allMatch(view::weakContains);
        assertThat(other.call(set::snapshot)).containsExactlyElementsOf(elements);
        set.strongRemove(first);
        view.close();
        assertThat(set.snapshot())
                .as("after a chance to add the first again")
                .containsExactlyElementsOf(elements.subList(1, 5));
    }

    @Test
    void aComparatorThatFailsAStrongUpdateChangesNothing() {
        OrSet<Element> set = OrSet.create(Comparator.comparingInt(Element::id));
        elements.forEach(set::strongAdd);

        // These equal the third element but do not throw themselves, so the search fails under the merge lock.
        assertFailsOnTheThird(() -> set.strongRemove(new Element(3)));
        assertFailsOnTheThird(() -> set.strongAdd(new Element(3)));

        assertThat(other.call(set::snapshot)).containsExactlyElementsOf(elements);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aHashCodeThatFailsALookUpLeavesEachElementInTheBagOnce(boolean merged) {
        AddOnlyBag<Element> bag = AddOnlyBag.create();
        elements.forEach(bag::weakAdd);
        if (merged) {
            bag.merge();
        }

        assertFailsOnTheThird(() -> bag.weakCount(first));
        assertFailsOnTheThird(() -> bag.strongCount(first));

        assertThat(other.call(bag::snapshot)).containsExactlyInAnyOrderElementsOf(elements);
        other.run(() -> assertThat(elements).map(bag::strongCount).containsOnly(1L));
        assertThat(elements).map(bag::weakCount).containsOnly(1L);
    }

    @Test
    void aHashCodeThatFailsAVoteLeavesTheOtherVotesCountedOnce() {
        EVote<Element> vote = EVote.create(elements);

        assertFailsOnTheThird(() -> elements.forEach(vote::weakVote));
        assertFailsOnTheThird(() -> elements.forEach(vote::strongVote));

        assertThat(other.call(vote::closeVoting).values()).containsExactly(2L, 2L, 0L, 0L, 0L);
    }

    @ParameterizedTest
    @MethodSource("merges")
    void aHashCodeThatFailsAMergeLeavesEveryKeyPending(BiConsumer<Mergeable<?>, LocalView> merge) {
        CounterMap<Element> map = CounterMap.create();
        CounterMap.View<Element> view = map.newView();
        elements.forEach(view::weakIncrement);

        assertFailsOnTheThird(() -> merge.accept(map, view));

        assertThat(elements).map(map::strongCount).containsOnly(0L);
        assertThat(elements).map(view::weakCount).containsOnly(1L);
        assertThat(other.call(map::snapshot)).containsOnlyKeys(elements);
        view.close();
        assertThat(elements).map(map::strongCount).containsOnly(1L);
    }

    @ParameterizedTest
    @MethodSource("merges")
    void anUpdateThatFailsItsReplayLeavesTheWholeBatchPending(BiConsumer<Mergeable<?>, LocalView> merge) {
        assertAFailedMergeChangesNothing(MergeableValue.create(0), merge);
    }

    @ParameterizedTest
    @MethodSource("merges")
    void aThreeWayMergeThatFailsLeavesTheWholeBatchPending(BiConsumer<Mergeable<?>, LocalView> merge) {
        ThreeWayMerge<Integer> addChanges = (base, mine, global) -> {
            elements.forEach(Element::id);
            return global + mine - base;
        };

        assertAFailedMergeChangesNothing(MergeableValue.create(0, addChanges), merge);
    }

    @Test
    void anUpdateThatFailsLeavesTheEarlierOnesInTheAccumulatorOnce() {
        Accumulator<List<Integer>> accumulator = Accumulator.create(ArrayList::new, List::addAll);

        assertFailsOnTheThird(() -> elements.forEach(element -> accumulator.weakUpdate(ids -> ids.add(element.id()))));

        assertThat(other.call(accumulator::snapshot)).containsExactly(1, 2);
        accumulator.merge();
        assertThat(accumulator.snapshot()).containsExactly(1, 2);
    }

    @ParameterizedTest
    @EnumSource
    void anEqualsThatFailsARemovalLeavesEachElementInTheQueueOnce(QueueKind kind) {
        HybridQueue<Element> queue = kind.create(MergePolicy.manual());
        elements.forEach(queue::weakEnqueue);

        assertFailsOnTheThird(() -> queue.asBlockingQueue().remove(elements.get(4)));

        assertThat(other.call(() -> List.copyOf(queue.asBlockingQueue()))).isEqualTo(elements);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 301, 1_000})
    void whatAFailingTargetDidNotTakeReturnsToTheHeadOfTheQueue(int firstRefused) {
        for (QueueKind kind : QueueKind.values()) {
            assertAFailedDrainLosesNothing(kind.create(MergePolicy.manual()), firstRefused);
        }
    }

    private void assertAFailedMergeChangesNothing(
            MergeableValue<Integer> value, BiConsumer<Mergeable<?>, LocalView> merge) {
        MergeableValue.View<Integer> view = value.newView();
        elements.forEach(element -> view.weakUpdate(sum -> sum + element.id()));
        value.strongUpdate(sum -> sum + 100);

        assertFailsOnTheThird(() -> merge.accept(value, view));

        assertThat(value.strongRead()).isEqualTo(100);
        assertThat(view.weakRead()).isEqualTo(15);
        assertThat(other.call(value::snapshot)).isEqualTo(115);
        view.close();
        assertThat(value.snapshot()).isEqualTo(115);
    }

    private void assertAFailedDrainLosesNothing(HybridQueue<Integer> queue, int firstRefused) {
        IntStream.rangeClosed(1, 1_000).forEach(queue::weakEnqueue);
        queue.merge();
        Queue<Integer> target = new ArrayBlockingQueue<>(firstRefused - 1);

        assertThatIllegalStateException().isThrownBy(() -> queue.strongDrainTo(target, 1_000));
        other.run(() -> queue.strongEnqueue(1_001));

        assertThat(other.call(queue::size)).isEqualTo(1_001 - target.size());
        List<Integer> taken = new ArrayList<>(target);
        other.run(() -> queue.strongDrainTo(taken, Integer.MAX_VALUE));
        assertThat(taken).isEqualTo(IntStream.rangeClosed(1, 1_001).boxed().toList());
    }

    private void assertFailsOnTheThird(Runnable operation) {
        thirdThrows = true;
        assertThatThrownBy(operation::run).isSameAs(failure);
        thirdThrows = false;
    }

    private final class Element {
        private final int id;

        Element(int id) {
            this.id = id;
        }

        @SuppressWarnings("ReferenceEquality") // An equal element must not throw.
        int id() {
            if (thirdThrows && this == third) {
                throw failure;
            }
            return id;
        }

        @Override
        public int hashCode() {
            return id();
        }

        @Override
        public boolean equals(Object object) {
            return object instanceof Element element && element.id() == id();
        }
    }
}
