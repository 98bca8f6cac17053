package io.mdt.types.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.types.value.LongStats;
import io.vavr.collection.Vector;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class LongStatsModelTest {
    @Property(seed = Scenario.SEED, tries = 150)
    void describesTheValuesInTheModelAsTheJdkDoes(@ForAll Random random) {
        new StatsScenario(random).run(150);
    }

    private static final class StatsScenario extends Scenario<Vector<Long>, LongStats.View> {
        private final LongStats stats = LongStats.create(policy);
        /** Values of one sign show an extreme that starts at zero, and those near the ends wrap the sum. */
        private final long centre = pick(List.of(0L, 1_000_000L, -1_000_000L, Long.MAX_VALUE, Long.MIN_VALUE));
        /** It grows, so that new extremes keep coming. */
        private int spread;

        StatsScenario(Random random) {
            super(random, 8, Vector.empty());
        }

        @Override
        LongStats.View newView() {
            return stats.newView();
        }

        @Override
        void mergeAll() {
            stats.mergeAll();
        }

        @Override
        void defineOperations() {
            define(10, "weakRecord", actor -> {
                long value = centre + random.nextInt(-spread, spread + 1);
                spread += 10;
                actor.view.weakRecord(value);
                actor.expected.weakUpdate(values -> values.append(value));
            });
            define(1, "snapshotThenReset", actor -> {
                assertThat(stats.snapshotThenReset()).hasToString(exactStatistics());
                model.strongUpdate(values -> Vector.empty());
                spread = 0;
            });
        }

        @Override
        void checkReads(Actor actor) {
            assertThat(stats)
                    .hasToString("LongStats[mergedCount=" + model.global().size() + "]");
        }

        @Override
        void checkExactReads() {
            assertThat(stats.snapshot()).hasToString(exactStatistics());
        }

        private String exactStatistics() {
            LongSummaryStatistics expected = new LongSummaryStatistics();
            model.exact().forEach(expected::accept);
            return expected.toString();
        }
    }
}
