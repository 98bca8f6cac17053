package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class BackoffTest {
    @Test
    void spinsAndNapsKeepTheInterrupt() {
        for (int failures = 0; failures <= Backoff.PAUSES_BEFORE_PARKING; failures++) {
            Thread.currentThread().interrupt();

            Backoff.nap(this, failures);

            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void aNapMakesUpNoInterrupt() {
        Backoff.nap(this, Backoff.PAUSES_BEFORE_PARKING);

        assertThat(Thread.interrupted()).isFalse();
    }

    /** The longest nap takes about 40 ms. Any one may end early, but an interrupt must not end them all. */
    @Test
    void anInterruptDoesNotTurnNapsIntoSpins() {
        Thread.currentThread().interrupt();
        long start = System.nanoTime();

        for (int nap = 0; nap < 3; nap++) {
            Backoff.nap(this, Integer.MAX_VALUE);
        }

        assertThat(Thread.interrupted()).isTrue();
        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThan(Duration.ofMillis(30));
    }
}
