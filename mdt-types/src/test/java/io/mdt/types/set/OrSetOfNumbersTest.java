package io.mdt.types.set;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Integers and longs in natural order are looked up unboxed, which must change no answer. */
class OrSetOfNumbersTest {
    private final Random random = new Random(1);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 70, 9000})
    void integersAreFoundAsInATreeSet(int updates) {
        assertAlike(updates, () -> random.nextInt(-updates, updates), List.of(Integer.MIN_VALUE, Integer.MAX_VALUE));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 70, 9000})
    void longsAreFoundAsInATreeSet(int updates) {
        assertAlike(updates, () -> random.nextLong(-updates, updates) << 40, List.of(Long.MIN_VALUE, Long.MAX_VALUE));
    }

    @Test
    void aLongIsNotTakenForAnInteger() {
        OrSet<Integer> set = OrSet.create();
        set.strongAdd(1);
        NavigableSet<?> snapshot = set.snapshot();

        assertThatThrownBy(() -> snapshot.contains(1L)).isInstanceOf(ClassCastException.class);
    }

    private <N extends Comparable<N>> void assertAlike(int updates, Supplier<N> numbers, List<N> extremes) {
        OrSet<N> set = OrSet.create();
        NavigableSet<N> expected = new TreeSet<>();
        for (int update = 0; update < updates; update++) {
            N number = numbers.get();
            set.weakAdd(number);
            expected.add(number);
            if (update % 500 == 0) {
                set.merge();
            }
            N probe = numbers.get();
            assertThat(set.weakContains(probe)).isEqualTo(expected.contains(probe));
        }
        NavigableSet<N> snapshot = set.snapshot();
        for (int probes = 0; probes < updates + extremes.size(); probes++) {
            N probe = probes < extremes.size() ? extremes.get(probes) : numbers.get();
            assertThat(snapshot.floor(probe)).isEqualTo(expected.floor(probe));
            assertThat(snapshot.higher(probe)).isEqualTo(expected.higher(probe));
        }
    }
}
