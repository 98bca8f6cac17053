package io.mdt.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class UndeliveredKeysTest {
    /** A second drain follows without a delivery if the first came between a key's admission and its update. */
    @Test
    void aKeyIsChargedOnceHoweverManyDrainsComeBeforeItsDelivery() {
        MapTally tally = new MapTally("usage", new KeyBudget(2, () -> {}));
        tally.add("first", 1);
        tally.drainTo((key, amount) -> {});
        tally.add("second", 1);
        tally.drainTo((key, amount) -> {});

        tally.add("first", 1);

        assertThat(tally.waitingKeys()).isEqualTo(2);
        assertThat(tally.pendingAmount("first")).isOne();
    }
}
