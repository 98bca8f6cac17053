package io.mdt.jmh.common;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

class ZipfTest {
    @Test
    void frequencyIsInverseToRank() {
        Zipf zipf = new Zipf(4);
        RandomGenerator random = new SplittableRandom(0);
        int[] counts = new int[4];

        // The weights are 12, 6, 4 and 3 of 25.
        for (int i = 0; i < 250_000; i++) {
            counts[zipf.sample(random)]++;
        }

        for (int rank = 0; rank < counts.length; rank++) {
            assertThat(counts[rank]).isCloseTo(120_000 / (rank + 1), withinPercentage(3));
        }
    }
}
