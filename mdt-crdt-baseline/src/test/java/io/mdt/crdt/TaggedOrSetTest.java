package io.mdt.crdt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.mdt.core.MergePolicy;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TaggedOrSetTest {
    private static final int ELEMENTS = 6_000;

    private final TaggedOrSet<String> set = TaggedOrSet.create(String.CASE_INSENSITIVE_ORDER);

    @Test
    void removeKeepsAnAddItDidNotObserve() {
        set.strongAdd("a");
        set.weakRemove("a");

        assertThat(set.strongContains("a")).isFalse();
        assertThat(set.strongAdd("a")).isFalse();
        assertThat(set.weakContains("a")).isFalse();
        assertThat(set.snapshot()).containsExactly("a");
    }

    @Test
    void ofTwoEqualElementsTheOnePresentStays() {
        set.strongAdd("a");
        set.weakAdd("A");
        assertThat(set.snapshot()).containsExactly("a");

        set.weakRemove("a");
        set.weakAdd("A");
        assertThat(set.snapshot()).containsExactly("A");
    }

    @Test
    void discardKeepsWhatMergeAllPublished() {
        set.weakAdd("published");
        set.mergeAll();
        set.weakAdd("pending");
        set.local().discard();

        assertThat(set.local().hasPending()).isFalse();
        assertThat(set.weakContains("published")).isTrue();
        assertThat(set.weakContains("pending")).isFalse();
        assertThat(set.snapshot()).containsExactly("published");
    }

    @Test
    void nullIsRefused() {
        assertThatNullPointerException().isThrownBy(() -> set.weakAdd(null)).withMessage("element");
        assertThatNullPointerException().isThrownBy(() -> set.strongAdd(null)).withMessage("element");
        assertThat(set.snapshot()).isEmpty();
    }

    @Test
    void mergeThatThrowsLosesNothing() {
        AtomicBoolean broken = new AtomicBoolean();
        TaggedOrSet<String> fragile = TaggedOrSet.create((left, right) -> {
            if (broken.get()) {
                throw new IllegalStateException("broken");
            }
            return left.compareTo(right);
        });
        fragile.weakAdd("a");
        fragile.weakAdd("b");

        broken.set(true);
        assertThatIllegalStateException().isThrownBy(fragile::merge).withMessage("broken");
        assertThatIllegalStateException().isThrownBy(fragile::mergeAll).withMessage("broken");
        broken.set(false);

        assertThat(fragile.snapshot()).containsExactly("a", "b");
    }

    @Test
    void racingMergesLoseNoUpdate() {
        TaggedOrSet<Integer> numbers = TaggedOrSet.create(MergePolicy.every(500));

        Race.run(worker -> addAllAndRemoveOdd(numbers, worker), numbers::mergeAll);

        assertThat(numbers.snapshot().stream().mapToInt(Integer::intValue).toArray())
                .isEqualTo(
                        IntStream.range(0, ELEMENTS / 2).map(half -> 2 * half).toArray());
    }

    private static void addAllAndRemoveOdd(TaggedOrSet<Integer> numbers, int worker) {
        for (int number = worker; number < ELEMENTS; number += Race.WORKERS) {
            numbers.weakAdd(number);
            if (number % 2 == 1) {
                numbers.weakRemove(number);
            }
        }
    }
}
