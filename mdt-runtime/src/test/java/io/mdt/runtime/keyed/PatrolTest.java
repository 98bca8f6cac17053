package io.mdt.runtime.keyed;

import static io.mdt.runtime.keyed.Patrol.LONGEST_PAUSE_NANOS;
import static io.mdt.runtime.keyed.Patrol.SHORTEST_PAUSE_NANOS;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PatrolTest {
    private final Patrol patrol = new Patrol();

    @ParameterizedTest
    @ValueSource(longs = {Long.MIN_VALUE, -1, 0, Long.MAX_VALUE})
    void visitIsDueAtFirstAndAfterEachPauseWhereverTheClockStarts(long now) {
        assertThat(patrol.isVisitDue(now)).isTrue();

        patrol.foundNothing(now);

        assertThat(patrol.isVisitDue(now + SHORTEST_PAUSE_NANOS - 1)).isFalse();
        assertThat(patrol.isVisitDue(now + SHORTEST_PAUSE_NANOS)).isTrue();
    }

    @Test
    void pauseDoublesUpToItsLimit() {
        for (long pause = SHORTEST_PAUSE_NANOS; pause < LONGEST_PAUSE_NANOS; pause *= 2) {
            patrol.foundNothing(0);
            assertThat(patrol.pauseNanos()).isEqualTo(pause);
        }
        for (int visit = 0; visit < Long.SIZE; visit++) {
            patrol.foundNothing(0);
            assertThat(patrol.pauseNanos()).isEqualTo(LONGEST_PAUSE_NANOS);
        }
    }

    @Test
    void restartMakesAVisitDueAndThePauseShort() {
        patrol.foundNothing(0);
        patrol.foundNothing(0);

        patrol.restart();

        assertThat(patrol.isVisitDue(0)).isTrue();
        assertThat(patrol.pauseNanos()).isEqualTo(SHORTEST_PAUSE_NANOS);
    }
}
