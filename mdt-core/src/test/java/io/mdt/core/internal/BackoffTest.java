package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BackoffTest {
    @Test
    void aSpinLeavesTheInterruptAndANapTakesIt() {
        Thread.currentThread().interrupt();

        for (int failures = 0; failures < Backoff.PAUSES_BEFORE_PARKING; failures++) {
            assertThat(Backoff.nap(this, failures)).isFalse();
        }
        assertThat(Backoff.nap(this, Backoff.PAUSES_BEFORE_PARKING)).isTrue();

        assertThat(Backoff.nap(this, Backoff.PAUSES_BEFORE_PARKING)).isFalse();
    }
}
