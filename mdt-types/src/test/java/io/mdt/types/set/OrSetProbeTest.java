package io.mdt.types.set;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.types.testing.Worker;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A caller may change an argument that the set only looked up, as soon as the call has returned. */
class OrSetProbeTest {
    private final OrSet<int[]> set = OrSet.create(Arrays::compare);
    private final int[] probe = new int[1];

    @Test
    void aReusedProbeRemovesTheMergedElementsThatItStoodFor() {
        IntStream.range(0, 6).forEach(id -> set.strongAdd(new int[] {id}));

        probeWith(set::weakRemove, 1, 3);

        assertThat(ids()).containsExactly(0, 2, 4, 5);
    }

    @Test
    void aReusedProbeRemovesThePendingElementsThatItStoodFor() {
        IntStream.range(0, 6).forEach(id -> set.weakAdd(new int[] {id}));

        probeWith(set.local()::weakRemove, 1, 3);

        assertThat(ids()).containsExactly(0, 2, 4, 5);
    }

    @Test
    void aProbeThatFoundNothingRemovesNothingLaterAndStillCountsAsAnUpdate() {
        set.strongAdd(new int[] {0});

        probeWith(set::weakRemove, 7);

        assertThat(set.local().hasPending()).isTrue();
        assertThat(ids()).containsExactly(0);
        assertThat(set.local().hasPending()).isFalse();
    }

    @Test
    void aClosedViewRefusesEvenAProbeThatFindsNothing() {
        OrSet.View<int[]> view = set.newView();
        view.close();

        assertThatIllegalStateException().isThrownBy(() -> view.weakRemove(probe));
    }

    @Test
    void aRecordIsAsMutableAsItsComponents() {
        @SuppressWarnings("ArrayRecordComponent") // The array is what makes it mutable.
        record Inner(int[] ids) {}
        record Outer(String name, Inner inner) {}
        OrSet<Outer> records =
                OrSet.create(Comparator.comparingInt(outer -> outer.inner().ids()[0]));
        records.strongAdd(new Outer("kept", new Inner(new int[] {0})));
        records.strongAdd(new Outer("removed", new Inner(new int[] {1})));

        probeWith(ids -> records.weakRemove(new Outer("probe", new Inner(ids))), 1);

        assertThat(records.snapshot()).map(Outer::name).containsExactly("kept");
    }

    @Test
    void readsAndStrongRemovesKeepNoProbe() {
        IntStream.range(0, 4).forEach(id -> set.strongAdd(new int[] {id}));
        set.weakAdd(new int[] {4});

        probeWith(set::weakContains, 4, 5);
        probeWith(set::strongContains, 4, 6);
        probeWith(set::strongRemove, 1, 7);
        probeWith(set.asSet()::remove, 2, 8);

        assertThat(ids()).containsExactly(0, 3, 4);
    }

    @Test
    void aBadPendingElementDoesNotMakeARemoveKeepItsProbe() {
        OrSet<int[]> byTwoKeys =
                OrSet.create((left, right) -> left == right || left[0] != right[0] || left.length + right.length == 2
                        ? Integer.compare(left[0], right[0])
                        : Integer.compare(left[1], right[1]));
        byTwoKeys.strongAdd(new int[] {0});

        Worker.runAndDie(() -> {
            List.of(new int[] {5}, new int[] {5, 1}, new int[] {7}).forEach(byTwoKeys::weakAdd);
            probeWith(byTwoKeys::weakRemove, 7, 8);
        });

        assertThatThrownBy(byTwoKeys::mergeAll).isInstanceOf(ArrayIndexOutOfBoundsException.class);
        assertThat(byTwoKeys.snapshot()).map(element -> element[0]).containsExactly(0, 5);
    }

    /** Leaves the probe equal to element 0, which no test removes. */
    private void probeWith(Consumer<int[]> operation, int... ids) {
        for (int id : ids) {
            probe[0] = id;
            operation.accept(probe);
        }
        probe[0] = 0;
    }

    private List<Integer> ids() {
        return set.snapshot().stream().map(element -> element[0]).toList();
    }
}
