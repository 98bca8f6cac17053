package io.mdt.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;

class ConcurrencyLimitTest {
    private final ConcurrencyLimit limit = new ConcurrencyLimit(2, Duration.ofMillis(1));

    @Test
    void aThirdRequestIsTurnedAwayAndThoseThatFailMakeRoomAgain() throws Exception {
        assertThatThrownBy(() -> limit.serve(() -> limit.serve(() -> limit.serve(() -> "third"))))
                .isInstanceOf(RejectedExecutionException.class);

        assertThat(limit.serve(() -> limit.serve(() -> "second"))).isEqualTo("second");
    }
}
