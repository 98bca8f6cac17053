package io.mdt.types.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.LocalView;
import io.mdt.core.Mergeable;
import io.mdt.crdt.ArrayCrdtCounter;
import io.mdt.crdt.MapCrdtCounter;
import io.mdt.types.counter.PCounter;
import io.mdt.types.counter.PNCounter;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class CounterModelTest {
    private static final int STEPS = 150;

    @Property(seed = Scenario.SEED, tries = 150)
    void followsTheModelAndBothCrdts(@ForAll Random random, @ForAll Kind kind) {
        new CounterScenario(random, kind, Amounts.SMALL).run(STEPS);
    }

    @Property(seed = Scenario.SEED, tries = 50)
    void wrapsAsLongDoes(@ForAll Random random, @ForAll Kind kind) {
        new CounterScenario(random, kind, Amounts.WRAPPING).run(STEPS);
    }

    enum Kind {
        P_COUNTER,
        PN_COUNTER
    }

    private enum Amounts {
        SMALL,
        /** The CRDTs refuse these, and so take no part. */
        WRAPPING
    }

    interface AnyCounter {
        void mergeAll();

        long sum();

        long sumThenReset();
    }

    interface AnyView extends LocalView {
        void weakIncrement();

        void weakDecrement();

        void weakAdd(long amount);

        long weakValue();

        long strongIncrement();

        long strongDecrement();

        long strongAdd(long amount);

        long strongValue();
    }

    private static final class CounterScenario extends Scenario<Long, AnyView> {
        private final Kind kind;
        private final Amounts amounts;
        private final Mergeable<?> subject;
        private final List<Mergeable<?>> rivals;
        private final AnyCounter counters;

        CounterScenario(Random random, Kind kind, Amounts amounts) {
            super(random, 8, 0L);
            this.kind = kind;
            this.amounts = amounts;
            this.subject = kind == Kind.P_COUNTER ? PCounter.create(policy) : PNCounter.create(policy);
            this.rivals = amounts == Amounts.SMALL
                    ? List.of(MapCrdtCounter.create(policy), ArrayCrdtCounter.create(MAX_VIEWS, policy))
                    : List.of();
            this.counters = Lockstep.of(AnyCounter.class, subject, rivals);
        }

        @Override
        AnyView newView() {
            return Lockstep.of(
                    AnyView.class,
                    subject.newView(),
                    rivals.stream().map(Mergeable::newView).toList());
        }

        @Override
        void mergeAll() {
            counters.mergeAll();
        }

        @Override
        void defineOperations() {
            define(5, "weakIncrement", actor -> {
                actor.view.weakIncrement();
                expectWeakAdd(actor, 1);
            });
            define(5, "weakAdd", actor -> {
                long amount = nextAmount();
                actor.view.weakAdd(amount);
                expectWeakAdd(actor, amount);
            });
            define(1, "strongIncrement", actor -> expectStrongAdd(actor.view.strongIncrement(), 1));
            define(1, "strongAdd", actor -> {
                long amount = nextAmount();
                expectStrongAdd(actor.view.strongAdd(amount), amount);
            });
            if (kind == Kind.PN_COUNTER) {
                defineDecreases();
            }
        }

        private void defineDecreases() {
            define(5, "weakDecrement", actor -> {
                actor.view.weakDecrement();
                expectWeakAdd(actor, -1);
            });
            define(1, "strongDecrement", actor -> expectStrongAdd(actor.view.strongDecrement(), -1));
            define(1, "sumThenReset", actor -> {
                assertThat(counters.sumThenReset()).isEqualTo(model.exact());
                model.strongUpdate(value -> 0L);
            });
        }

        private long nextAmount() {
            long amount = amounts == Amounts.SMALL ? random.nextInt(5) : Long.MAX_VALUE - random.nextInt(5);
            return kind == Kind.PN_COUNTER && random.nextBoolean() ? -amount - 1 : amount;
        }

        private void expectWeakAdd(Actor actor, long amount) {
            actor.expected.weakUpdate(value -> value + amount);
        }

        private void expectStrongAdd(long result, long amount) {
            assertThat(result).isEqualTo(model.strongUpdate(value -> value + amount));
        }

        @Override
        void checkReads(Actor actor) {
            assertThat(actor.view.weakValue()).as("weakValue").isEqualTo(actor.expected.weak());
            assertThat(actor.view.strongValue()).as("strongValue").isEqualTo(actor.expected.strong());
        }

        @Override
        void checkExactReads() {
            assertThat(counters.sum()).as("sum").isEqualTo(model.exact());
        }
    }
}
