package io.mdt.types.bag;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing can be taken out of a bag, so an element whose code throws must not fail the others' look-ups for good. */
class AddOnlyBagBadElementTest {
    private final AddOnlyBag<Object> bag = AddOnlyBag.create();
    private boolean broken = true;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void elementsWithoutAHashCodeFailOneLookUpWhichNamesTheFirst(boolean merged) {
        for (int id = 0; id < 100; id++) {
            bag.weakAdd(new Unhashable(id));
            bag.weakAdd(id);
        }
        if (merged) {
            bag.merge();
        }

        Throwable failure = catchThrowable(() -> bag.weakCount(0));

        assertThat(IntStream.range(0, 100)).allMatch(id -> bag.weakCount(id) == 1 && bag.strongCount(id) == 1);
        assertThat(bag.weakContains(100)).isFalse();
        assertThat(failure).isInstanceOf(ArithmeticException.class);
        assertThat(failure.getSuppressed()).singleElement().asString().endsWith("unhashable 0");
    }

    @Test
    void anElementThatRecoversIsCountedOnceAndOnlyInTheVersionsThatHaveIt() {
        AddOnlyBag.View<Object> earlier = bag.newView();
        bag.strongAdd(new Unhashable(1));
        assertThatThrownBy(() -> bag.strongCount("other")).isInstanceOf(ArithmeticException.class);
        assertThat(bag.strongCount("other")).isZero();

        broken = false;
        bag.strongAdd(new Unhashable(1));

        assertThat(bag.strongCount(new Unhashable(1))).isEqualTo(2);
        assertThat(earlier.weakCount(new Unhashable(1))).isZero();
    }

    @Test
    void anEqualsThatThrowsCostsNoLookUpOfAnotherHashCode() {
        List.of(new Incomparable(), new Incomparable(), 1, 2).forEach(bag::strongAdd);
        assertThatThrownBy(() -> bag.strongCount(1)).isInstanceOf(ArithmeticException.class);

        assertThat(List.of(1, 2)).map(bag::strongCount).containsOnly(1L);
    }

    @Test
    void aCompareToThatThrowsAmongCollidingElementsCostsNoOtherCollision() {
        IntStream.range(0, 100).forEach(id -> bag.strongAdd(new Unsortable(id)));
        List<String> colliding = List.of("Aa", "BB");
        colliding.forEach(bag::strongAdd);
        assertThatThrownBy(() -> bag.strongCount("BB")).isInstanceOf(ArithmeticException.class);

        assertThat(colliding).map(bag::strongCount).containsOnly(1L);
    }

    @Test
    void aCompareToThatThrowsCostsNoOtherElementOfTheSameHashCode() {
        IntStream.range(0, 100).forEach(id -> bag.strongAdd(new Unsortable(id)));
        bag.strongAdd(0);
        assertThatThrownBy(() -> bag.strongCount(0)).isInstanceOf(ArithmeticException.class);

        assertThat(bag.strongCount(0)).isEqualTo(1);
        assertThat(bag.strongCount("")).isZero();
        bag.strongAdd("");
        assertThat(bag.strongCount("")).isEqualTo(1);
        assertThat(IntStream.range(0, 100)).allMatch(id -> bag.strongCount(new Unsortable(id)) == 1);
    }

    @Test
    void aLookUpKeepsNoProbe() {
        List.of(List.of("Aa"), List.of("BB")).forEach(bag::weakAdd);
        String[] word = {"C#"};
        List<String> probe = Arrays.asList(word);
        assertThat(bag.weakCount(probe)).isZero();

        word[0] = "BB";
        bag.weakAdd(List.of("C#"));

        assertThat(bag.weakCount(probe)).isEqualTo(1);
        assertThat(bag.weakCount(List.of("C#"))).isEqualTo(1);
    }

    private final class Unhashable {
        private final int id;

        Unhashable(int id) {
            this.id = id;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Unhashable unhashable && unhashable.id == id;
        }

        @Override
        public int hashCode() {
            if (broken) {
                throw new ArithmeticException();
            }
            return id;
        }

        @Override
        public String toString() {
            return "unhashable " + id;
        }
    }

    private record Incomparable() {
        @Override
        public boolean equals(Object other) {
            throw new ArithmeticException();
        }

        @Override
        public int hashCode() {
            return 0;
        }
    }

    private record Unsortable(int id) implements Comparable<Unsortable> {
        @Override
        public int compareTo(Unsortable other) {
            throw new ArithmeticException();
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Unsortable unsortable && unsortable.id == id;
        }

        @Override
        public int hashCode() {
            return 0;
        }
    }
}
