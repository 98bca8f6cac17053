package io.mdt.types.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Spliterator;

/** Asserts that a collection serves parallel streams well. */
public final class Splitting {
    private Splitting() {}

    /** Every split, down to single elements, must be in halves, and together they must be {@code expected}. */
    public static <E> void assertSplitsInHalves(Collection<E> collection, List<E> expected) {
        List<E> leaves = new ArrayList<>();
        assertThat(collection.spliterator().hasCharacteristics(Spliterator.SUBSIZED | Spliterator.ORDERED))
                .isTrue();
        split(collection.spliterator(), expected.size(), leaves);

        assertThat(leaves).isEqualTo(expected);
        assertThat(collection.stream().toList()).isEqualTo(expected);
        assertThat(collection.parallelStream().toList()).isEqualTo(expected);
    }

    private static <E> void split(Spliterator<E> spliterator, long size, List<E> leaves) {
        assertThat(spliterator.getExactSizeIfKnown()).isEqualTo(size);
        if (size < 2) {
            assertThat(spliterator.trySplit()).isNull();
            spliterator.forEachRemaining(leaves::add);
        } else {
            split(spliterator.trySplit(), size / 2, leaves);
            split(spliterator, size - size / 2, leaves);
        }
    }
}
