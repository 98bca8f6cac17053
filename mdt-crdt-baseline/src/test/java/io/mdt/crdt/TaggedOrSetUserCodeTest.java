package io.mdt.crdt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** The textbook set treats probes and bad elements as the real one does. */
class TaggedOrSetUserCodeTest {
    @Test
    void aRemoveKeepsNoHoldOfItsArgument() {
        TaggedOrSet<AtomicInteger> set = TaggedOrSet.create(Comparator.comparingInt(AtomicInteger::get));
        List.of(1, 2).forEach(id -> set.strongAdd(new AtomicInteger(id)));
        AtomicInteger probe = new AtomicInteger(1);

        set.weakRemove(probe);
        probe.set(2);

        assertThat(set.snapshot()).map(AtomicInteger::get).containsExactly(2);
    }

    @Test
    void aDeadThreadsBadElementIsNamedOnceAndCostsOnlyItself() throws InterruptedException {
        TaggedOrSet<String> set = TaggedOrSet.create((left, right) -> {
            if (!left.equals(right) && left.equalsIgnoreCase(right)) {
                throw new ArithmeticException("a tie");
            }
            return left.compareToIgnoreCase(right);
        });
        Thread owner = new Thread(() -> List.of("a", "B", "c").forEach(set::weakAdd));
        owner.start();
        owner.join();
        set.strongAdd("b");

        assertThatThrownBy(set::snapshot)
                .isInstanceOf(ArithmeticException.class)
                .hasStackTraceContaining("merged: B");
        assertThat(set.snapshot()).containsExactly("a", "b", "c");
    }
}
