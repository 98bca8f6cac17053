package io.mdt.types.model;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.mdt.types.queue.HybridQueue;
import io.vavr.collection.Vector;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Predicate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.jctools.queues.MpmcUnboundedXaddArrayQueue;

class HybridQueueModelTest {
    private static final int UNBOUNDED = Integer.MAX_VALUE;

    @Property(seed = Scenario.SEED, tries = 200)
    void followsTheModelAndBothRivals(@ForAll Random random) {
        new QueueScenario(random, 12, UNBOUNDED).run(150);
    }

    @Property(seed = Scenario.SEED, tries = 20)
    void followsThemThroughBurstsOfManyChunks(@ForAll Random random) {
        new QueueScenario(random, 5_000, UNBOUNDED).run(70);
    }

    @Property(seed = Scenario.SEED, tries = 200)
    void withACapacityRefusesExactlyWhenFull(@ForAll Random random) {
        new QueueScenario(random, 12, random.nextInt(1, 40)).run(150);
    }

    @Property(seed = Scenario.SEED, tries = 15)
    void refusesExactlyWhenFullThroughBurstsOfManyChunks(@ForAll Random random) {
        new QueueScenario(random, 2_000, random.nextInt(1_000, 4_000)).run(70);
    }

    /** A queue as all that ever entered it, and how much of that has left. */
    private record Line(Vector<Integer> enqueued, int dequeued) {
        Line enqueue(Integer element) {
            return new Line(enqueued.append(element), dequeued);
        }

        Line dequeue() {
            return size() == 0 ? this : new Line(enqueued, dequeued + 1);
        }

        Line removeAt(int index) {
            return new Line(enqueued.removeAt(dequeued + index), dequeued);
        }

        List<Integer> elements() {
            return enqueued.drop(dequeued).toJavaList();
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
        private final HybridQueue<Integer> queue;
        private final BlockingQueue<Integer> adapter;
        private final List<Queue<Integer>> rivals =
                List.of(new ConcurrentLinkedQueue<>(), new MpmcUnboundedXaddArrayQueue<>(64));
        private final int maxBurst;
        private final int capacity;
        /** Not every rival can remove from the middle, so these are passed over when they come out. */
        private final Set<Integer> removed = new HashSet<>();

        private int elementsMade;
        /** Pending and merged elements together. */
        private int elementsHeld;

        private int elementsGivenToRivals;

        QueueScenario(Random random, int maxBurst, int capacity) {
            super(random, maxBurst, new Line(Vector.empty(), 0));
            this.maxBurst = maxBurst;
            this.capacity = capacity;
            this.queue = capacity == UNBOUNDED ? HybridQueue.create(policy) : HybridQueue.bounded(capacity, policy);
            this.adapter = queue.asBlockingQueue();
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
            define(
                    1,
                    "offer(timed)",
                    actor -> enqueueStrongly(element -> call(() -> queue.offer(element, 0, NANOSECONDS))));
            define(1, "put", actor -> putUnlessItWouldBlock());
            defineAdapterOperations();
        }

        private void defineAdapterOperations() {
            define(1, "adapter.offer", actor -> enqueueStrongly(adapter::offer));
            define(1, "adapter.poll", actor -> dequeueExactly(adapter::poll));
            define(
                    1,
                    "adapter.peek",
                    actor -> assertThat(adapter.peek()).isEqualTo(model.exact().head()));
            define(3, "adapter.remove", actor -> remove());
            define(1, "adapter.contains", actor -> contains());
            define(
                    1,
                    "adapter.iterator",
                    actor -> assertThat(List.copyOf(adapter))
                            .isEqualTo(model.exact().elements()));
            if (capacity != UNBOUNDED) {
                define(
                        1,
                        "adapter.remainingCapacity",
                        actor -> assertThat(adapter.remainingCapacity())
                                .isEqualTo(capacity - model.exact().size()));
            }
        }

        private void weakEnqueue(Actor actor) {
            Integer element = elementsMade++;
            if (expectRoom(actor.view.weakEnqueue(element))) {
                actor.expected.weakUpdate(line -> line.enqueue(element));
            }
        }

        private void strongEnqueue(Actor actor) {
            enqueueStrongly(actor.view::strongEnqueue);
        }

        private void putUnlessItWouldBlock() {
            if (elementsHeld < capacity) {
                enqueueStrongly(element -> call(() -> {
                    queue.put(element);
                    return true;
                }));
            }
        }

        private void enqueueStrongly(Predicate<Integer> enqueue) {
            Integer element = elementsMade++;
            if (expectRoom(enqueue.test(element))) {
                model.strongUpdate(line -> line.enqueue(element));
            }
        }

        /** An enqueue is refused exactly when the queue is full, and a refusal merges every view. */
        private boolean expectRoom(boolean accepted) {
            assertThat(accepted)
                    .as("room beside %d of %d", elementsHeld, capacity)
                    .isEqualTo(elementsHeld < capacity);
            if (accepted) {
                elementsHeld++;
            } else {
                model.mergeAll();
            }
            return accepted;
        }

        private void contains() {
            Integer element = random.nextInt(elementsMade + 1);
            assertThat(adapter.contains(element))
                    .isEqualTo(model.exact().elements().contains(element));
        }

        /** Mostly removes an element from anywhere in the queue, and else looks for one that may have left. */
        private void remove() {
            List<Integer> elements = model.exact().elements();
            boolean any = elements.isEmpty() || random.nextInt(4) == 0;
            Integer element = any ? Integer.valueOf(random.nextInt(elementsMade + 1)) : pick(elements);
            int index = elements.indexOf(element);
            assertThat(adapter.remove(element)).as("remove(%d)", element).isEqualTo(index >= 0);
            if (index >= 0) {
                feedRivals();
                removed.add(element);
                model.strongUpdate(line -> line.removeAt(index));
                elementsGivenToRivals--;
                elementsHeld--;
            }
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
                int room = random.nextInt(1, size);
                Queue<Integer> target = new ArrayBlockingQueue<>(room);
                assertThatIllegalStateException().isThrownBy(() -> actor.view.strongDrainTo(target, Integer.MAX_VALUE));
                assertThat(target).hasSize(room);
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
            expectHead(call(dequeue));
        }

        private static <T> T call(Callable<T> interruptible) {
            try {
                return interruptible.call();
            } catch (Exception failure) {
                throw new AssertionError(failure);
            }
        }

        private void feedRivals() {
            Line line = model.global();
            for (; elementsGivenToRivals < line.enqueued().size(); elementsGivenToRivals++) {
                rivals.forEach(rival -> rival.add(line.enqueued().get(elementsGivenToRivals)));
            }
        }

        private Integer headOf(Queue<Integer> rival) {
            Integer head = rival.poll();
            while (removed.contains(head)) {
                head = rival.poll();
            }
            return head;
        }

        private void expectHead(Integer element) {
            feedRivals();
            assertThat(element).as("head").isEqualTo(model.global().head());
            rivals.forEach(rival -> assertThat(element).as("head of a rival").isEqualTo(headOf(rival)));
            model.strongUpdate(Line::dequeue);
            if (element != null) {
                elementsHeld--;
            }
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
