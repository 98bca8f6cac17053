package io.mdt.jmh.workload;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TotalCheckTest {
    @Test
    void totalThatIsOffByOneFails() {
        assertThatIllegalStateException()
                .isThrownBy(() -> AbstractBenchmark.checkTotal("increments", 10, 9))
                .withMessage("wrong total of increments: expected 10, found 9");
    }

    @Test
    void unsynchronizedCounterMayLoseIncrementsButNotInventThem() {
        CounterWeakBenchmark benchmark = new CounterWeakBenchmark();
        benchmark.contender = Contender.UNSYNCHRONIZED;

        assertThatNoException().isThrownBy(() -> benchmark.checkCounter(10, 9));
        assertThatIllegalStateException().isThrownBy(() -> benchmark.checkCounter(10, 11));
    }

    @Test
    void raceThatEndsOutsideItsBoundsFails() {
        assertThatNoException().isThrownBy(() -> RaceBenchmark.checkOvershoot(8, 8));
        assertThatIllegalStateException().isThrownBy(() -> RaceBenchmark.checkOvershoot(9, 8));
        assertThatIllegalStateException().isThrownBy(() -> RaceBenchmark.checkOvershoot(-1, 8));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 64})
    void fullBagsAndPartlyFilledOnesPassTheirChecks(int objects) {
        BagBenchmark benchmark = new BagBenchmark();
        benchmark.contender = Contender.MDT;
        benchmark.interval = 4096;
        benchmark.objects = objects;
        benchmark.startRound();
        BagBenchmark.Worker worker = new BagBenchmark.Worker();

        assertThatNoException().isThrownBy(() -> {
            for (int share = 0; share < 40; share++) {
                benchmark.add(worker);
                worker.checkBagsIfFull();
            }
            benchmark.checkLastRound();
        });
    }
}
