package io.mdt.jmh.counter;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import org.junit.jupiter.api.Test;

class CounterChecksTest {
    @Test
    void unsynchronizedCounterMayLoseIncrementsButNotInventThem() {
        CounterWeakBenchmark benchmark = new CounterWeakBenchmark();
        benchmark.contender = "unsynchronized long (ceiling)";

        assertThatNoException().isThrownBy(() -> benchmark.checkCounter(10, 9));
        assertThatIllegalStateException().isThrownBy(() -> benchmark.checkCounter(10, 11));
    }
}
