package io.mdt.types.field;

import static com.google.common.testing.SerializableTester.reserialize;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.types.bag.AddOnlyBag;
import io.mdt.types.set.OrSet;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The snapshots of a set and of a bag travel as the JDK's collections do. */
class SnapshotSerializationTest {
    private final OrSet<String> words = OrSet.create(String.CASE_INSENSITIVE_ORDER);
    private final AddOnlyBag<String> bag = AddOnlyBag.create();

    @Test
    void aSetAndItsRangesKeepTheirOrderComparatorEqualityAndImmutability() {
        IntStream.range(0, 5_000).forEach(id -> words.weakAdd("word " + id));
        NavigableSet<String> all = words.snapshot();

        for (NavigableSet<String> original : List.of(
                all,
                all.descendingSet(),
                all.subSet("WORD 2", true, "word 4", false),
                all.descendingSet().headSet("word 3", true),
                all.subSet("word 2", false, "word 2", false))) {
            NavigableSet<String> copy = reserialize(original);

            assertThat(List.copyOf(copy)).isEqualTo(List.copyOf(original));
            assertThat(copy.equals(original) && original.equals(copy)).isTrue();
            assertThat(copy.comparator()).isEqualTo(original.comparator());
            assertThat(copy.floor("WORD 30")).isEqualTo(original.floor("WORD 30"));
            assertThatThrownBy(copy::clear).isInstanceOf(UnsupportedOperationException.class);
        }
    }

    @Test
    void aRangeKeepsItsBoundsAndCarriesNoElementOutsideThem() throws Exception {
        List.of("a", "b", "c").forEach(words::weakAdd);
        NavigableSet<String> range = words.snapshot().headSet("b", true);

        assertThatIllegalArgumentException().isThrownBy(() -> reserialize(range).tailSet("c"));
        // This would be no valid element, if it were written.
        assertThat(readBack(range, object -> object.equals("c") ? null : object))
                .isEqualTo(range);
    }

    @Test
    void aSetThatOneOfItsElementsLeadsToIsComparedOnlyOnceTheElementIsWhole() {
        OrSet<Member> members = OrSet.create();
        Member first = new Member("first");
        List.of(first, new Member("second")).forEach(members::weakAdd);
        first.club = new Object[] {members.snapshot().tailSet(first, true)};

        Member copy = reserialize(first);

        assertThat(List.<Object>copyOf((Collection<?>) copy.club[0])).hasSize(2).startsWith(copy);
    }

    @Test
    void aStreamThatIsNoSortedSetIsRefused() {
        List.of("b", "c", "d").forEach(words::weakAdd);
        NavigableSet<String> range = words.snapshot().subSet("a", true, "e", false);

        assertRefused(range, "c", null);
        assertRefused(range, "c", "B");
        assertRefused(range, "b", "d");
        assertRefused(range, "d", "f");
        assertRefused(range, "c", 3);
        assertRefused(range, "e", "0");
    }

    @Test
    void aSetInNaturalOrderOrItsReverseKeepsIt() {
        OrSet<Long> numbers = OrSet.create();
        List.of(1L, 2L).forEach(numbers::weakAdd);

        assertThat(reserialize(numbers.snapshot()).comparator()).isNull();
        assertThat(reserialize(numbers.snapshot().descendingSet()).comparator()).isEqualTo(Comparator.reverseOrder());
    }

    @Test
    void aBagKeepsItsOrderDuplicatesAndImmutabilityAndCarriesNoLaterElement() {
        IntStream.range(0, 3_000).forEach(id -> bag.weakAdd("word " + id % 1_000));
        Collection<String> snapshot = bag.snapshot();
        bag.weakAdd("later");
        bag.merge();

        Collection<String> copy = reserialize(snapshot);

        assertThat(List.copyOf(copy)).isEqualTo(List.copyOf(snapshot));
        assertThat(copy.contains("word 7")).isTrue();
        assertThat(copy.contains("later")).isFalse();
        assertThat(copy).isUnmodifiable();
    }

    @Test
    void aStreamThatPutsNullInABagIsRefused() {
        bag.weakAdd("a");

        assertRefused(bag.snapshot(), "a", null);
    }

    private static void assertRefused(Object snapshot, String written, Object replacement) {
        assertThatThrownBy(() -> readBack(snapshot, object -> object.equals(written) ? replacement : object))
                .as("%s in place of %s", replacement, written)
                .isInstanceOf(InvalidObjectException.class);
    }

    private static Object readBack(Object root, UnaryOperator<Object> damage) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new DamagingStream(bytes, damage)) {
            out.writeObject(root);
        }
        return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    }

    private static final class DamagingStream extends ObjectOutputStream {
        private final UnaryOperator<Object> damage;

        DamagingStream(ByteArrayOutputStream bytes, UnaryOperator<Object> damage) throws IOException {
            super(bytes);
            this.damage = damage;
            enableReplaceObject(true);
        }

        @Override
        protected Object replaceObject(Object object) {
            return damage.apply(object);
        }
    }

    /** Fields are read in alphabetical order, so the name is still null while the club is read. */
    private static final class Member implements Comparable<Member>, Serializable {
        private static final long serialVersionUID = 1L;

        @SuppressWarnings("serial") // It holds a snapshot.
        private Object[] club = {};

        private final String name;

        Member(String name) {
            this.name = name;
        }

        @Override
        public int compareTo(Member other) {
            return name.compareTo(other.name);
        }
    }
}
