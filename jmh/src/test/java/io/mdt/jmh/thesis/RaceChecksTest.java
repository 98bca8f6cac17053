package io.mdt.jmh.thesis;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import org.junit.jupiter.api.Test;

class RaceChecksTest {
    @Test
    void raceThatEndsOutsideItsBoundsFails() {
        assertThatNoException().isThrownBy(() -> RaceBenchmark.checkOvershoot(8, 8));
        assertThatIllegalStateException().isThrownBy(() -> RaceBenchmark.checkOvershoot(9, 8));
        assertThatIllegalStateException().isThrownBy(() -> RaceBenchmark.checkOvershoot(-1, 8));
    }
}
