package io.mdt.types.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.types.queue.WorkDeque;
import io.vavr.collection.Vector;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class WorkDequeModelTest {
    @Property(seed = Scenario.SEED, tries = 200)
    void followsTheModel(@ForAll Random random) {
        new DequeScenario(random, 6).run(150);
    }

    @Property(seed = Scenario.SEED, tries = 30)
    void followsItWhileStacksGrowAndWrapAround(@ForAll Random random) {
        new DequeScenario(random, 150).run(100);
    }

    /** The global view is a queue, and a view's stack is its list of pending updates. */
    private static final class DequeScenario extends Scenario<Vector<Integer>, WorkDeque.View<Integer>> {
        private final WorkDeque<Integer> deque = WorkDeque.create(policy);
        private final int maxBurst;
        private int elementsMade;
        private boolean thiefHasCome;
        private Model<Vector<Integer>>.View lastVictim;

        DequeScenario(Random random, int maxBurst) {
            super(random, 2 * maxBurst, Vector.empty());
            this.maxBurst = maxBurst;
        }

        @Override
        WorkDeque.View<Integer> newView() {
            return deque.newView();
        }

        @Override
        void mergeAll() {
            deque.mergeAll();
        }

        @Override
        void defineOperations() {
            define(8, "push", this::push);
            define(8, "push(burst)", burst(maxBurst, this::push));
            define(6, "pop", this::pop);
            define(3, "pop(burst)", burst(maxBurst, this::pop));
            define(6, "steal", this::steal);
            define(4, "steal(burst)", burst(3 * maxBurst, this::steal));
        }

        private void push(Actor actor) {
            Integer element = elementsMade++;
            actor.view.push(element);
            if (thiefHasCome && model.global().isEmpty()) {
                actor.expected.publishOlderHalf();
            }
            actor.expected.weakUpdate(elements -> elements.append(element));
        }

        private void pop(Actor actor) {
            Integer newest = actor.expected.hasPending()
                    ? actor.expected.retractNewest().apply(Vector.empty()).head()
                    : null;
            assertThat(actor.view.pop()).as("pop").isEqualTo(newest);
        }

        /** The contract leaves open which view is robbed. It is the next that has work, from the last victim on. */
        private void steal(Actor actor) {
            thiefHasCome = true;
            if (model.global().isEmpty()) {
                lastVictim = model.nextWithPending(lastVictim).orElse(null);
                if (lastVictim != null) {
                    lastVictim.publishOlderHalf();
                }
            }
            assertThat(actor.view.steal()).as("steal").isEqualTo(model.global().getOrNull());
            model.strongUpdate(elements -> elements.drop(1));
        }

        @Override
        void checkReads(Actor actor) {
            assertThat(deque)
                    .hasToString("WorkDeque[mergedSize=" + model.global().size() + "]");
        }

        @Override
        void checkExactReads() {
            assertThat(deque.size()).as("size").isEqualTo(model.exact().size());
        }

        /** Only a steal shows the order of the global view, so what is left comes out at the end. */
        @Override
        void finish(Actor actor) {
            for (int steals = model.global().size() + 1; steals > 0; steals--) {
                steal(actor);
            }
        }
    }
}
