package io.mdt.jmh.workload.keyed;

import static io.mdt.jmh.workload.Contender.MDT;
import static io.mdt.jmh.workload.Contender.MDT_PINNED;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.jmh.workload.Contender;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DuelTest {
    /** A duel of sides whose rounds only move a clock on. The first round of a turn takes far longer. */
    private static final class Simulated extends AbstractDuelBenchmark {
        private final Map<Contender, Integer> nanosPerRound;
        private long now;
        private Contender lastSide;

        Simulated(Map<Contender, Integer> nanosPerRound) {
            this.nanosPerRound = nanosPerRound;
        }

        @Override
        long now() {
            return now;
        }

        @Override
        AbstractKeyedBenchmark start(Contender side) {
            return new AbstractKeyedBenchmark() {
                @Override
                public void runRound() {
                    now += side == lastSide ? nanosPerRound.get(side) : 1_000_000;
                    lastSide = side;
                }
            };
        }
    }

    @Test
    void ratioIsBelowOneWhereWeAreSlowerAndLeavesOutTheFirstRoundOfEachTurn() throws InterruptedException {
        Simulated duel = new Simulated(Map.of(MDT, 500, MDT_PINNED, 400));
        duel.contender = MDT_PINNED;
        duel.setUp();
        AbstractDuelBenchmark.Times times = new AbstractDuelBenchmark.Times();

        duel.takeTurns(times);
        duel.takeTurns(times);

        assertThat(times.ratio()).isEqualTo(0.8);
    }
}
