package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.types.set.OrSet;
import io.mdt.types.testing.Memory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Replicated sets have brought removed elements back, kept them as tombstones, and degenerated into lists. */
class SetCasesTest {
    private static final int MILLION = 1_000_000;
    private static final int LIVE = 1_000;
    /** Room for the live elements, in the global view and two snapshots, and far less than a byte per update. */
    private static final int MERGED_BYTES = 200 * LIVE;
    /** A view that never merges compacts its pending updates only after some ten thousand of them. */
    private static final int UNMERGED_BYTES = 2_000_000;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRemovedElementIsNotBroughtBackByAViewThatHadPulledIt(boolean removerMergesFirst) {
        OrSet<String> set = OrSet.create();
        OrSet.View<String> remover = set.newView();
        OrSet.View<String> adder = set.newView();
        remover.weakAdd("foo");
        remover.weakAdd("bar");
        remover.merge();
        adder.pull();
        adder.weakAdd("baz");
        remover.weakRemove("bar");

        (removerMergesFirst ? remover : adder).merge();
        (removerMergesFirst ? adder : remover).merge();

        assertThat(set.snapshot()).containsExactly("baz", "foo");
    }

    @ParameterizedTest
    @EnumSource
    @Tag("thorough")
    void memoryFollowsTheLiveSetWhenOneElementComesAndGoes(Merging merging) {
        assertMemoryFollowsTheLiveSet(merging, round -> LIVE);
    }

    @ParameterizedTest
    @EnumSource
    @Tag("thorough")
    void memoryFollowsTheLiveSetWhenFreshElementsComeAndGo(Merging merging) {
        assertMemoryFollowsTheLiveSet(merging, round -> LIVE + round);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 1_024})
    @Tag("thorough")
    void ascendingAddsTakeNoMoreComparisonsThanRandomOnes(int mergeInterval) {
        List<Integer> ascending = IntStream.range(0, MILLION).boxed().toList();
        List<Integer> shuffled = new ArrayList<>(ascending);
        Collections.shuffle(shuffled, new Random(1));

        assertThat(comparisonsToAdd(ascending, mergeInterval))
                .isLessThanOrEqualTo(comparisonsToAdd(shuffled, mergeInterval));
    }

    private static void assertMemoryFollowsTheLiveSet(Merging merging, IntUnaryOperator elementOfRound) {
        OrSet<Integer> set = OrSet.create();
        IntStream.range(0, LIVE).forEach(set::strongAdd);
        OrSet.View<Integer> idle = set.newView();
        OrSet.View<Integer> busy = set.newView();

        for (int round = 0; round < MILLION; round++) {
            int element = elementOfRound.applyAsInt(round);
            busy.weakAdd(element);
            // Between the two, so that the add reaches the global view and the remove has a tag to take.
            if (round % 16 == 0) {
                merging.merge(set, busy);
            }
            busy.weakRemove(element);
        }

        assertThat(Memory.sizeOf(set)).isLessThan(merging == Merging.NEVER ? UNMERGED_BYTES : MERGED_BYTES);
        assertThat(set.snapshot()).hasSize(LIVE).allMatch(idle::weakContains);
        assertThat(Memory.sizeOf(set)).isLessThan(MERGED_BYTES);
    }

    private static long comparisonsToAdd(List<Integer> elements, int mergeInterval) {
        long[] comparisons = {0};
        Comparator<Integer> counting = (left, right) -> {
            comparisons[0]++;
            return left.compareTo(right);
        };
        OrSet<Integer> set = OrSet.create(counting, MergePolicy.every(mergeInterval));
        elements.forEach(set::weakAdd);
        assertThat(set.snapshot().size()).isEqualTo(elements.size());
        return comparisons[0];
    }

    enum Merging {
        BY_THE_OWNER,
        BY_MERGE_ALL,
        NEVER;

        void merge(OrSet<?> set, LocalView view) {
            switch (this) {
                case BY_THE_OWNER -> view.merge();
                case BY_MERGE_ALL -> set.mergeAll();
                case NEVER -> {}
            }
        }
    }
}
