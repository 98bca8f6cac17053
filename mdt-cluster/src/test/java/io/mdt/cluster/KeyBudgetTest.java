package io.mdt.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KeyBudgetTest {
    private final AtomicInteger earlySyncs = new AtomicInteger();
    private final KeyBudget budget = new KeyBudget(10, earlySyncs::incrementAndGet);

    @Test
    void passingHalfStartsOneEarlySync() {
        take(5);
        assertThat(earlySyncs).hasValue(0);
        take(1);
        assertThat(earlySyncs).hasValue(1);
        take(4);
        assertThat(earlySyncs).hasValue(1);
    }

    @Test
    void newKeyStartsAnotherIfASyncHasLeftMoreThanHalf() {
        take(6);

        budget.resetTo(7);
        take(3);

        assertThat(earlySyncs).hasValue(2);
    }

    private void take(int keys) {
        IntStream.range(0, keys).forEach(key -> budget.takeOne());
    }
}
