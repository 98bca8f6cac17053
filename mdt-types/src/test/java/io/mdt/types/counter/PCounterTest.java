package io.mdt.types.counter;

import static io.mdt.types.testing.Refusals.assertRefusesValue;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.types.testing.Race;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class PCounterTest {
    private final PCounter counter = PCounter.create();

    @Test
    void aNegativeAmountIsRefusedAndChangesNothing() {
        PCounter.View view = counter.local();

        assertRefusesValue("amount", () -> counter.weakAdd(-1));
        assertRefusesValue("amount", () -> counter.strongAdd(-1));
        assertRefusesValue("amount", () -> view.weakAdd(Long.MIN_VALUE));
        assertRefusesValue("amount", () -> view.strongAdd(Long.MIN_VALUE));

        assertThat(view.hasPending()).isFalse();
        assertThat(counter.sum()).isZero();
    }

    @Test
    void aStrongUpdateReturnsTheNewGlobalViewWithoutPendingUpdates() {
        counter.weakAdd(100);

        assertThat(counter.strongAdd(5)).isEqualTo(5);
        assertThat(counter.local().strongIncrement()).isEqualTo(6);
        assertThat(counter.strongValue()).isEqualTo(106);
    }

    @Test
    void itWrapsAsALongDoes() {
        counter.weakAdd(Long.MAX_VALUE);
        counter.weakIncrement();

        assertThat(counter.weakValue()).isEqualTo(Long.MIN_VALUE);
        assertThat(counter.sum()).isEqualTo(Long.MIN_VALUE);
        assertThat(counter.strongAdd(Long.MAX_VALUE)).isEqualTo(-1);
    }

    @Test
    void racingStrongIncrementsEachReturnAValueOfTheirOwn() {
        Queue<Long> values = new ConcurrentLinkedQueue<>();

        Race.run(thread -> values.addAll(LongStream.generate(counter::strongIncrement)
                .limit(10_000)
                .boxed()
                .toList()));

        assertThat(Set.copyOf(values)).hasSize(Race.THREADS * 10_000);
    }
}
