package io.mdt.types.model;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.mdt.types.queue.HybridQueue;
import io.vavr.collection.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.jctools.queues.MpmcUnboundedXaddArrayQueue;

class HybridQueueModelTest {
    @Property(seed = Scenario.SEED, tries = 200)
    void followsTheModelAndBothRivals(@ForAll Random random) {
        new QueueScenario(random, 12).run(150);
    }

    @Property(seed = Scenario.SEED, tries = 20)
    void followsThemThroughBurstsOfManyChunks(@ForAll Random random) {
        new QueueScenario(random, 5_000).run(70);
    }

    /** A queue as all that ever entered it, and how much of that has left. */
    private record Line(Vector<Integer> enqueued, int dequeued) {
        Line enqueue(Integer element) {
            return new Line(enqueued.append(element), dequeued);
        }

        Line dequeue() {
            return size() == 0 ? this : new Line(enqueued, dequeued + 1);
        }

        Integer head() {
            return size() == 0 ? null : enqueued.get(dequeued);
        }

        int size() {
            return enqueued.size() - dequeued;
        }
    }

    /** The rivals have no views, so they stand for the global view: they get each element when it does. */
    private static final class QueueScenario extends Scenario<Line, HybridQueue.View<Integer>> {
        private final HybridQueue<Integer> queue = HybridQueue.create(policy);
        private final List<Queue<Integer>> rivals =
                List.of(new ConcurrentLinkedQueue<>(), new MpmcUnboundedXaddArrayQueue<>(64));
        private final int maxBurst;
        private int elementsMade;
        private int elementsGivenToRivals;

        QueueScenario(Random random, int maxBurst) {
            super(random, maxBurst, new Line(Vector.empty(), 0));
            this.maxBurst = maxBurst;
        }

        @Override
        HybridQueue.View<Integer> newView() {
            return queue.newView();
        }

        @Override
        void mergeAll() {
            queue.mergeAll();
        }

        @Override
        void defineOperations() {
            define(8, "weakEnqueue", this::weakEnqueue);
            define(3, "weakEnqueue(burst)", burst(maxBurst, this::weakEnqueue));
            define(3, "strongEnqueue", this::strongEnqueue);
            define(1, "strongEnqueue(burst)", burst(maxBurst, this::strongEnqueue));
            define(4, "strongDequeue", this::strongDequeue);
            define(2, "strongDequeue(burst)", burst(maxBurst, this::strongDequeue));
            define(2, "mergeAndDequeue", this::mergeAndDequeue);
            define(3, "strongDrainTo", this::drain);
            define(1, "strongDrainTo(full)", this::drainToATargetThatFills);
            define(2, "poll", actor -> dequeueExactly(() -> queue.poll(0, NANOSECONDS)));
            define(2, "take", actor -> takeUnlessItWouldBlock());
            define(
                    1,
                    "isEmpty",
                    actor -> assertThat(queue.isEmpty()).isEqualTo(model.exact().size() == 0));
        }

        private void weakEnqueue(Actor actor) {
            Integer element = elementsMade++;
            assertThat(actor.view.weakEnqueue(element)).isTrue();
            actor.expected.weakUpdate(line -> line.enqueue(element));
        }

        private void strongEnqueue(Actor actor) {
            Integer element = elementsMade++;
            assertThat(actor.view.strongEnqueue(element)).isTrue();
            model.strongUpdate(line -> line.enqueue(element));
        }

        private void strongDequeue(Actor actor) {
            expectHead(actor.view.strongDequeue());
        }

        private void mergeAndDequeue(Actor actor) {
            actor.expected.merge();
            expectHead(actor.view.mergeAndDequeue());
        }

        private void drain(Actor actor) {
            int max = random.nextInt(2 * maxBurst);
            List<Integer> target = new ArrayList<>();
            assertThat(actor.view.strongDrainTo(target, max))
                    .isEqualTo(target.size())
                    .isEqualTo(Math.min(max, model.global().size()));
            target.forEach(this::expectHead);
        }

        private void drainToATargetThatFills(Actor actor) {
            int size = model.global().size();
            if (size > 1) {
                int capacity = random.nextInt(1, size);
                Queue<Integer> target = new ArrayBlockingQueue<>(capacity);
                assertThatIllegalStateException().isThrownBy(() -> actor.view.strongDrainTo(target, Integer.MAX_VALUE));
                assertThat(target).hasSize(capacity);
                target.forEach(this::expectHead);
            }
        }

        private void takeUnlessItWouldBlock() {
            if (model.eventual().size() > 0) {
                dequeueExactly(queue::take);
            }
        }

        private void dequeueExactly(Callable<Integer> dequeue) {
            if (model.global().size() == 0) {
                model.mergeAll();
            }
            try {
                expectHead(dequeue.call());
            } catch (Exception failure) {
                throw new AssertionError(failure);
            }
        }

        private void expectHead(Integer element) {
            Line line = model.global();
            for (; elementsGivenToRivals < line.enqueued().size(); elementsGivenToRivals++) {
                rivals.forEach(rival -> rival.add(line.enqueued().get(elementsGivenToRivals)));
            }
            assertThat(element).as("head").isEqualTo(line.head());
            rivals.forEach(rival -> assertThat(element).as("head of a rival").isEqualTo(rival.poll()));
            model.strongUpdate(Line::dequeue);
        }

        @Override
        void checkReads(Actor actor) {
            assertThat(queue.mergedSize())
                    .as("mergedSize")
                    .isEqualTo(model.global().size());
        }

        @Override
        void checkExactReads() {
            assertThat(queue.size()).as("size").isEqualTo(model.exact().size());
        }

        /** Only a dequeue shows the order, so what is left comes out at the end. */
        @Override
        void finish(Actor actor) {
            while (model.global().size() > 0) {
                strongDequeue(actor);
            }
            strongDequeue(actor);
        }
    }
}
