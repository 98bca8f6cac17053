package io.mdt.types.set;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.NoSuchElementException;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrSetSnapshotTest {
    private final Random random = new Random(1);

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 5, 100, 5000})
    void aSnapshotAndItsRangesAnswerAsATreeSetDoes(int adds) {
        for (Comparator<Integer> order :
                List.of(Comparator.<Integer>naturalOrder(), Comparator.<Integer>reverseOrder())) {
            OrSet<Integer> set = OrSet.create(order);
            NavigableSet<Integer> expected = new TreeSet<>(order);
            int bound = 2 * adds + 3;
            for (int element : random.ints(adds, 0, bound).toArray()) {
                set.weakAdd(element);
                expected.add(element);
            }

            assertAlike(set.snapshot(), expected, bound, 3);
        }
    }

    @Test
    void aSnapshotNeverChanges() {
        OrSet<Integer> set = OrSet.create();
        set.weakAdd(1);
        NavigableSet<Integer> snapshot = set.snapshot();
        set.strongRemove(1);
        set.weakAdd(2);
        set.merge();

        assertThat(snapshot).containsExactly(1).isUnmodifiable();
        assertThat(snapshot.descendingSet().headSet(0)).containsExactly(1).isUnmodifiable();
    }

    @Test
    void aSnapshotInNaturalOrderHasNoComparator() {
        assertThat(OrSet.<Integer>create().snapshot().comparator()).isNull();
    }

    private void assertAlike(NavigableSet<Integer> actual, NavigableSet<Integer> expected, int bound, int depth) {
        int from = random.nextInt(-1, bound + 1);
        int to = random.nextInt(-1, bound + 1);
        boolean fromInclusive = random.nextBoolean();
        boolean toInclusive = random.nextBoolean();
        List<Function<NavigableSet<Integer>, Object>> queries = List.of(
                List::copyOf,
                Set::size,
                Set::isEmpty,
                Set::hashCode,
                expected::equals,
                NavigableSet::first,
                NavigableSet::last,
                set -> set.descendingIterator().next(),
                set -> Integer.signum(set.comparator().compare(from, to)),
                set -> Arrays.asList(
                        set.contains(from), set.lower(from), set.floor(from), set.ceiling(from), set.higher(from)),
                set -> List.copyOf(set.subSet(from, to)),
                set -> List.copyOf(set.headSet(to)),
                set -> List.copyOf(set.tailSet(from)));
        for (Function<NavigableSet<Integer>, Object> query : queries) {
            assertThat(outcome(query, actual))
                    .as("query %s from %s to %s", queries.indexOf(query), from, to)
                    .isEqualTo(outcome(query, expected));
        }
        if (depth == 0) {
            return;
        }
        List<UnaryOperator<NavigableSet<Integer>>> ranges = List.of(
                NavigableSet::descendingSet,
                set -> set.headSet(to, toInclusive),
                set -> set.tailSet(from, fromInclusive),
                set -> set.subSet(from, fromInclusive, to, toInclusive));
        for (UnaryOperator<NavigableSet<Integer>> range : ranges) {
            if (outcome(range, expected) instanceof Class<?> refusal) {
                assertThatThrownBy(() -> range.apply(actual)).isInstanceOf(refusal);
            } else {
                assertAlike(range.apply(actual), range.apply(expected), bound, depth - 1);
            }
        }
    }

    /** Returns the answer, or the class of the exception. */
    private static Object outcome(Function<NavigableSet<Integer>, ?> query, NavigableSet<Integer> set) {
        try {
            return query.apply(set);
        } catch (IllegalArgumentException | NoSuchElementException refusal) {
            return refusal.getClass();
        }
    }
}
