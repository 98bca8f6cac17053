package io.mdt.runtime.keyed;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PacingTest {
    private final Pacing pacing = new Pacing();

    @Test
    void onlyShortConvoysInARowCallForANap() {
        for (int convoy = 0; convoy < 10 * Pacing.FIRST_PATIENCE; convoy++) {
            assertThat(pacing.isNapDueAfter(convoy % 4 == 0 ? Pacing.ENOUGH_TASKS : 1))
                    .isFalse();
        }
        assertThat(pacing.isNapDueAfter(Pacing.ENOUGH_TASKS)).isFalse();

        assertThat(shortConvoysUntilNap()).isEqualTo(Pacing.FIRST_PATIENCE);
    }

    @Test
    void napThatGathersEnoughIsRepeatedAtOnce() {
        shortConvoysUntilNap();

        assertThat(pacing.isNapDueAfter(Pacing.ENOUGH_TASKS)).isFalse();

        assertThat(shortConvoysUntilNap()).isEqualTo(1);
    }

    @Test
    void napsThatGatherLittleBecomeRareButNeverEnd() {
        for (int patience = Pacing.FIRST_PATIENCE; patience <= Pacing.MOST_PATIENCE; patience *= 2) {
            assertThat(shortConvoysUntilNap()).isEqualTo(patience);
        }

        assertThat(shortConvoysUntilNap()).isEqualTo(Pacing.MOST_PATIENCE);
    }

    private int shortConvoysUntilNap() {
        int convoys = 1;
        while (!pacing.isNapDueAfter(1)) {
            convoys++;
        }
        pacing.nap();
        return convoys;
    }
}
