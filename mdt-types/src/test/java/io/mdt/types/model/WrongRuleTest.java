package io.mdt.types.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.EnumSource.Mode.EXCLUDE;

import io.mdt.core.LocalView;
import io.mdt.types.counter.PCounter;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A {@link Scenario} can fail: it catches a counter's twin that departs from the model in one rule. */
class WrongRuleTest {
    private static final int SCENARIOS = 20;
    private static final int STEPS = 150;

    enum Fault {
        NONE,
        PULL_SKIPPED_WHILE_PENDING,
        STRONG_UPDATE_PULLS,
        STRONG_READ_SEES_THE_SNAPSHOT,
        MERGE_ONLY_PULLS
    }

    @Test
    void twinWithoutAFaultPasses() {
        runScenarios(Fault.NONE);
    }

    @ParameterizedTest
    @EnumSource(mode = EXCLUDE, names = "NONE")
    void modelCatchesAWrongRule(Fault fault) {
        assertThatThrownBy(() -> runScenarios(fault))
                .isInstanceOf(AssertionError.class)
                .hasCauseInstanceOf(AssertionError.class);
    }

    private static void runScenarios(Fault fault) {
        Random random = new Random(Long.parseLong(Scenario.SEED));
        for (int scenario = 0; scenario < SCENARIOS; scenario++) {
            new TwinScenario(random, fault).run(STEPS);
        }
    }

    private record TwinView(PCounter.View real, Fault fault) implements LocalView {
        void strongIncrement() {
            real.strongIncrement();
            if (fault == Fault.STRONG_UPDATE_PULLS) {
                real.pull();
            }
        }

        long strongValue() {
            return fault == Fault.STRONG_READ_SEES_THE_SNAPSHOT ? real.weakValue() : real.strongValue();
        }

        @Override
        public void pull() {
            if (fault != Fault.PULL_SKIPPED_WHILE_PENDING || !real.hasPending()) {
                real.pull();
            }
        }

        @Override
        public void merge() {
            if (fault == Fault.MERGE_ONLY_PULLS) {
                real.pull();
            } else {
                real.merge();
            }
        }

        @Override
        public boolean hasPending() {
            return real.hasPending();
        }

        @Override
        public void close() {
            real.close();
        }
    }

    private static final class TwinScenario extends Scenario<Long, TwinView> {
        private final PCounter counter = PCounter.create(policy);
        private final Fault fault;

        TwinScenario(Random random, Fault fault) {
            super(random, 8, 0L);
            this.fault = fault;
        }

        @Override
        TwinView newView() {
            return new TwinView(counter.newView(), fault);
        }

        @Override
        void mergeAll() {
            counter.mergeAll();
        }

        @Override
        void defineOperations() {
            define(5, "weakIncrement", actor -> {
                actor.view.real().weakIncrement();
                actor.expected.weakUpdate(value -> value + 1);
            });
            define(1, "strongIncrement", actor -> {
                actor.view.strongIncrement();
                model.strongUpdate(value -> value + 1);
            });
        }

        @Override
        void checkReads(Actor actor) {
            assertThat(actor.view.real().weakValue()).as("weakValue").isEqualTo(actor.expected.weak());
            assertThat(actor.view.strongValue()).as("strongValue").isEqualTo(actor.expected.strong());
        }

        @Override
        void checkExactReads() {
            assertThat(counter.sum()).as("sum").isEqualTo(model.exact());
        }
    }
}
