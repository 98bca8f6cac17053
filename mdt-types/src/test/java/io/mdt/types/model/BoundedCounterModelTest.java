package io.mdt.types.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.types.counter.BoundedCounter;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class BoundedCounterModelTest {
    @Property(seed = Scenario.SEED, tries = 300)
    void refusesExactlyWhatDoesNotFit(@ForAll Random random) {
        new BoundedScenario(random).run(150);
    }

    private static final class BoundedScenario extends Scenario<Long, BoundedCounter.View> {
        private final long limit = pick(List.of(0L, 1L, 20L, 100L, 5_000L, 1_000_000L, Long.MAX_VALUE));
        private final BoundedCounter counter = BoundedCounter.create(limit, policy);

        BoundedScenario(Random random) {
            super(random, 8, 0L);
        }

        @Override
        BoundedCounter.View newView() {
            return counter.newView();
        }

        @Override
        void mergeAll() {
            counter.mergeAll();
        }

        @Override
        void defineOperations() {
            define(8, "tryIncrement", actor -> expectAdd(actor, actor.view.tryIncrement(), 1));
            define(3, "tryAdd(few)", actor -> tryAdd(actor, random.nextInt(4)));
            define(3, "tryAdd(share)", actor -> tryAdd(actor, room() / random.nextInt(2, 10)));
            define(1, "tryAdd(aboutAll)", actor -> tryAdd(actor, Math.max(0, room() + random.nextInt(-8, 3))));
            define(1, "tryAdd(huge)", actor -> tryAdd(actor, Long.MAX_VALUE));
        }

        private long room() {
            return limit - model.eventual();
        }

        private void tryAdd(Actor actor, long amount) {
            expectAdd(actor, actor.view.tryAdd(amount), amount);
        }

        private void expectAdd(Actor actor, boolean accepted, long amount) {
            assertThat(accepted).as("%d fits into %d", amount, room()).isEqualTo(amount <= room());
            if (accepted) {
                actor.expected.weakUpdate(value -> value + amount);
            }
        }

        @Override
        void checkReads(Actor actor) {
            assertThat(actor.view.weakValue()).as("weakValue").isEqualTo(actor.expected.weak());
            assertThat(actor.view.strongValue()).as("strongValue").isEqualTo(actor.expected.strong());
        }

        @Override
        void checkExactReads() {
            assertThat(counter.sum()).as("sum").isEqualTo(model.exact());
            assertThat(counter.limit()).isEqualTo(limit);
        }
    }
}
