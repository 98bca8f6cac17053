package io.mdt.jmh.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;

class RatioTest {
    /** Student's t for a 95 % interval from three samples. */
    private static final double T = 4.303;

    @Test
    void meanIsGeometricAndEachForkIsOneSample() {
        Ratio ratio = Ratio.ofForks(List.of(List.of(0.25, 1.0), List.of(0.5, 2.0), List.of(2.0, 2.0)));

        double factor = Math.pow(2, T / Math.sqrt(3));
        assertThat(ratio.mean()).isCloseTo(1, withinPercentage(0.1));
        assertThat(ratio.low()).isCloseTo(1 / factor, withinPercentage(0.1));
        assertThat(ratio.high()).isCloseTo(factor, withinPercentage(0.1));
    }
}
