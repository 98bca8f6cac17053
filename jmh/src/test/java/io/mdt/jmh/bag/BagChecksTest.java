package io.mdt.jmh.bag;

import static org.assertj.core.api.Assertions.assertThatNoException;

import org.junit.jupiter.api.Test;

class BagChecksTest {
    @Test
    void fullBagsAndPartlyFilledOnesPassTheirChecks() {
        BagBenchmark benchmark = new BagBenchmark();
        benchmark.contender = "MDT";
        benchmark.interval = 4096;
        benchmark.startRound();
        BagBenchmark.Worker worker = new BagBenchmark.Worker();

        assertThatNoException().isThrownBy(() -> {
            for (int share = 0; share < 40; share++) {
                benchmark.add(worker);
                worker.checkBagIfFull();
            }
            benchmark.checkLastRound();
        });
    }
}
