package io.mdt.jmh.workload;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import org.junit.jupiter.api.Test;

class TotalCheckTest {
    @Test
    void totalThatIsOffByOneFails() {
        assertThatIllegalStateException()
                .isThrownBy(() -> AbstractBenchmark.checkTotal("increments", 10, 9))
                .withMessage("wrong total of increments: expected 10, found 9");
    }

    @Test
    void fullBagsAndAPartlyFilledOnePassTheirChecks() {
        BagBenchmark benchmark = new BagBenchmark();
        benchmark.contender = Contender.MDT;
        benchmark.interval = 4096;
        benchmark.startBag();
        BagBenchmark.Worker worker = new BagBenchmark.Worker();

        assertThatNoException().isThrownBy(() -> {
            for (int share = 0; share < 40; share++) {
                benchmark.add(worker);
                worker.checkBagIfFull();
            }
            benchmark.checkLastBag();
        });
    }
}
