package io.mdt.types.counter;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PNCounterTest {
    private final PNCounter counter = PNCounter.create();

    @Test
    void itTakesNegativeAmountsAndWrapsAsALongDoes() {
        counter.weakAdd(Long.MIN_VALUE);
        counter.weakDecrement();

        assertThat(counter.strongAdd(-2)).isEqualTo(-2);
        assertThat(counter.strongDecrement()).isEqualTo(-3);
        assertThat(counter.weakValue()).isEqualTo(Long.MAX_VALUE);
        assertThat(counter.sum()).isEqualTo(Long.MAX_VALUE - 3);
    }

    @Test
    void updatesThatCancelOutAreStillPending() {
        counter.weakIncrement();
        counter.weakDecrement();

        assertThat(counter.local().hasPending()).isTrue();
    }

    @Test
    void sumThenResetChangesNoSnapshot() {
        counter.strongAdd(10);
        counter.weakAdd(5);

        assertThat(counter.sumThenReset()).isEqualTo(15);

        assertThat(counter.weakValue()).isEqualTo(15);
        assertThat(counter.strongValue()).isZero();
        counter.merge();
        assertThat(counter.weakValue()).isZero();
    }
}
