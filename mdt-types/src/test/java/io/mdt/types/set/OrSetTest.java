package io.mdt.types.set;

import static io.mdt.types.testing.Refusals.assertRefusesNull;
import static io.mdt.types.testing.Refusals.assertRefusesValue;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.Race;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OrSetTest {
    private final OrSet<String> set = OrSet.create();

    @Test
    void nullIsRefusedAndChangesNothing() {
        OrSet<String> tolerant = OrSet.create(Comparator.nullsFirst(Comparator.<String>naturalOrder()));
        OrSet.View<String> view = tolerant.local();
        List<Consumer<String>> operations = List.of(
                tolerant::weakAdd,
                tolerant::weakRemove,
                tolerant::weakContains,
                tolerant::strongAdd,
                tolerant::strongRemove,
                tolerant::strongContains,
                view::weakAdd,
                view::weakRemove,
                view::weakContains,
                view::strongAdd,
                view::strongRemove,
                view::strongContains);

        operations.forEach(operation -> assertRefusesNull("element", () -> operation.accept(null)));
        assertRefusesNull("comparator", () -> OrSet.create((Comparator<String>) null));

        assertThat(view.hasPending()).isFalse();
        assertThat(tolerant.snapshot()).isEmpty();
    }

    @Test
    void underWithinAWeakRemoveSeesWhatOthersHaveAdded() {
        OrSet<String> timed = OrSet.create(MergePolicy.within(Duration.ofMillis(2)));
        OrSet.View<String> remover = timed.newView();
        timed.strongAdd("a");

        Await.until(() -> {
            remover.weakRemove("a");
            return !timed.strongContains("a");
        });

        assertThat(timed.snapshot()).isEmpty();
    }

    @Test
    void aClosedViewRefusesToRemoveOrDiscard() {
        OrSet.View<String> view = set.newView();
        view.weakAdd("a");
        view.close();

        assertThatThrownBy(() -> view.weakRemove("a")).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> view.strongRemove("a")).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(view::discard).isInstanceOf(IllegalStateException.class);
        assertThat(set.snapshot()).containsExactly("a");
    }

    @Test
    void aViewThatNeverMergesLetsGoOfUpdatesThatLaterOnesReplaced() {
        OrSet<int[]> arrays = OrSet.create(Arrays::compare);
        List<int[]> holder = new ArrayList<>(List.of(new int[] {1}));
        WeakReference<int[]> reference = new WeakReference<>(holder.get(0));
        arrays.weakAdd(holder.remove(0));

        IntStream.range(0, 40_000).forEach(update -> arrays.weakRemove(new int[] {1}));

        Await.collected(reference);
        assertThat(arrays.local().hasPending()).isTrue();
    }

    @Test
    void anElementThatCannotBeComparedWithItselfIsRefusedEvenByAnEmptySet() {
        OrSet<Object> strings = OrSet.create(Comparator.comparing(String.class::cast));

        assertThatThrownBy(() -> strings.weakAdd(1)).isInstanceOf(ClassCastException.class);
        assertThatThrownBy(() -> strings.strongAdd(1)).isInstanceOf(ClassCastException.class);

        assertThat(strings.local().hasPending()).isFalse();
        assertThat(strings.snapshot()).isEmpty();
    }

    @Test
    void anElementThatDiffersFromItselfIsRefused() {
        OrSet<Double> numbers = OrSet.create((left, right) -> left <= right ? left.compareTo(right) : 1);

        assertRefusesValue("element", () -> numbers.weakAdd(Double.NaN));
        assertRefusesValue("element", () -> numbers.strongAdd(Double.NaN));

        assertThat(numbers.snapshot()).isEmpty();
    }

    @Test
    void removeKeepsAnAddItDidNotObserveWhateverIsPulledLater() {
        set.strongAdd("a");
        set.weakRemove("a");
        assertThat(set.weakContains("a")).isFalse();

        assertThat(set.strongAdd("a")).isFalse();
        set.pull();

        assertThat(set.weakContains("a")).isTrue();
        assertThat(set.snapshot()).containsExactly("a");
    }

    @Test
    void removeTakesItsOwnViewsAddThatMergeAllPublishedAndNoOther() {
        set.weakAdd("own");
        set.weakAdd("shared");
        set.newView().weakAdd("shared");
        set.mergeAll();

        set.weakRemove("own");
        set.weakRemove("shared");

        assertThat(set.snapshot()).containsExactly("shared");
    }

    @Test
    void anElementThatIsRemovedAndAddedAgainStays() {
        set.strongAdd("a");
        set.weakRemove("a");
        set.weakAdd("a");

        assertThat(set.snapshot()).containsExactly("a");
    }

    @Test
    void strongUpdatesReturnWhetherPresenceInTheGlobalViewChanged() {
        set.weakAdd("a");

        assertThat(set.strongRemove("a")).isFalse();
        assertThat(set.strongAdd("a")).isTrue();
        assertThat(set.strongRemove("a")).isTrue();
        assertThat(set.snapshot()).containsExactly("a");
    }

    @Test
    void ofTwoEqualElementsTheOnePresentStays() {
        OrSet<String> words = OrSet.create(String.CASE_INSENSITIVE_ORDER);
        words.strongAdd("merged");
        words.strongAdd("Merged");
        words.weakAdd("MERGED");
        words.weakAdd("pending");
        words.weakAdd("PENDING");

        assertThat(List.copyOf(words.snapshot())).containsExactly("merged", "pending");
    }

    @Test
    void itNeverCallsEqualsOrHashCode() {
        OrSet<Unhashable> ordered = OrSet.create(Comparator.comparingInt(Unhashable::id));
        ordered.strongAdd(new Unhashable(0));
        IntStream.range(0, 500).forEach(id -> ordered.weakAdd(new Unhashable(id % 3)));
        ordered.weakRemove(new Unhashable(1));

        assertThat(ordered.weakContains(new Unhashable(2))).isTrue();
        assertThat(ordered.snapshot().stream().map(Unhashable::id)).containsExactly(0, 2);
    }

    @Test
    void aMergeCostsInProportionToItsBatchEvenAfterAscendingAdds() {
        AtomicInteger comparisons = new AtomicInteger();
        OrSet<Integer> large = OrSet.create(
                (left, right) -> {
                    comparisons.incrementAndGet();
                    return left.compareTo(right);
                },
                MergePolicy.every(1000));
        IntStream.range(0, 50_000).forEach(large::weakAdd);
        comparisons.set(0);

        large.weakRemove(25_000);
        large.weakAdd(50_000);
        large.merge();

        assertThat(comparisons).hasValueBetween(1, 300);
    }

    @Test
    void aRemovedElementIsCollectedOnceNoSnapshotHoldsIt() {
        OrSet<int[]> arrays = OrSet.create(Arrays::compare);
        IntStream.range(0, 2000).forEach(id -> arrays.weakAdd(new int[] {id}));
        List<WeakReference<int[]>> removed = arrays.snapshot().stream()
                .filter(element -> element[0] % 4 != 0)
                .map(WeakReference::new)
                .toList();

        removed.forEach(element -> arrays.weakRemove(element.get().clone()));
        arrays.merge();

        Await.collected(removed.get(0));
        assertThat(removed.stream().filter(element -> !element.refersTo(null)).count())
                .isZero();
        assertThat(arrays.snapshot()).hasSize(500);
    }

    @Test
    void racingAddsAndRemovesLeaveExactlyWhatWasNotRemoved() {
        OrSet<Integer> shared = OrSet.create(MergePolicy.every(100));

        Race.against(shared::mergeAll, thread -> {
            for (int element = thread; element < 30_000; element += Race.THREADS) {
                shared.weakAdd(element);
                if (element % 3 != 0) {
                    shared.weakRemove(element);
                }
            }
        });

        assertThat(List.copyOf(shared.snapshot()))
                .isEqualTo(IntStream.range(0, 10_000).mapToObj(i -> 3 * i).toList());
    }

    private record Unhashable(int id) {
        @Override
        public boolean equals(Object other) {
            throw new UnsupportedOperationException("equals");
        }

        @Override
        public int hashCode() {
            throw new UnsupportedOperationException("hashCode");
        }
    }
}
