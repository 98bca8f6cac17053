package io.mdt.types.queue;

import static io.mdt.types.testing.Refusals.assertRefusesNull;
import static io.mdt.types.testing.Refusals.assertRefusesValue;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Race;
import io.mdt.types.testing.Worker;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

class BoundedQueueTest {
    private static final int CAPACITY = 100;

    private final HybridQueue<Integer> queue = HybridQueue.bounded(CAPACITY);

    @Test
    void badArgumentsAreRefusedAndTakeNoRoom() {
        assertRefusesValue("capacity", () -> HybridQueue.bounded(0));
        assertRefusesValue("capacity", () -> HybridQueue.bounded(-1, MergePolicy.manual()));
        assertRefusesNull("policy", () -> HybridQueue.bounded(1, null));
        assertRefusesNull("element", () -> queue.local().weakEnqueue(null));
        assertRefusesNull("element", () -> queue.strongEnqueue(null));
        assertRefusesNull("element", () -> queue.put(null));
        assertRefusesNull("element", () -> queue.offer(null, 1, SECONDS));
        assertRefusesNull("unit", () -> queue.offer(1, 1, null));

        assertThat(fill(queue::weakEnqueue)).isEqualTo(CAPACITY);
    }

    @Test
    void pendingAndMergedElementsShareTheCapacity() {
        HybridQueue.View<Integer> view = queue.newView();
        queue.strongEnqueue(1);
        view.weakEnqueue(2);

        assertThat(fill(queue::weakEnqueue)).isEqualTo(CAPACITY - 2);
        assertThat(view.weakEnqueue(3)).isFalse();
        assertThat(view.strongEnqueue(3)).isFalse();
        assertThat(queue.size()).isEqualTo(CAPACITY);
    }

    @Test
    void theRoomOfIdleDeadAndClosedViewsIsTakenBack() {
        try (Worker idle = new Worker()) {
            idle.run(() -> queue.weakEnqueue(1));
            Worker.runAndDie(() -> queue.weakEnqueue(2));
            try (HybridQueue.View<Integer> closed = queue.newView()) {
                closed.weakEnqueue(3);
            }

            assertThat(fill(queue::strongEnqueue)).isEqualTo(CAPACITY - 3);
            assertThat(idle.call(() -> queue.weakEnqueue(4))).isFalse();
        }
    }

    @Test
    void aRefusalShowsConsumersWhatFillsTheQueue() {
        fill(queue.newView()::weakEnqueue);

        assertThat(queue.mergedSize()).isEqualTo(CAPACITY);
    }

    @Test
    void eachWayOfLeavingFreesExactlyItsRoom() throws InterruptedException {
        fill(queue::weakEnqueue);

        queue.strongDequeue();
        queue.take();
        queue.strongDrainTo(new ArrayList<>(), 3);
        queue.asBlockingQueue().remove(50);
        assertThatIllegalStateException().isThrownBy(() -> queue.strongDrainTo(new ArrayBlockingQueue<>(2), 20));

        assertThat(fill(queue::weakEnqueue)).isEqualTo(8);
    }

    @Test
    void aDrainsTargetCannotTakeTheRoomOfElementsThatMayReturn() {
        fill(queue::strongEnqueue);
        List<Integer> enqueuing = new ArrayList<>() {
            @Override
            public boolean add(Integer element) {
                return queue.asBlockingQueue().add(element);
            }
        };

        assertThatIllegalStateException()
                .isThrownBy(() -> queue.strongDrainTo(enqueuing, 5))
                .withMessage("Queue full");

        assertThat(queue.size()).isEqualTo(CAPACITY);
        assertThat(queue.strongDequeue()).isZero();
    }

    @Test
    void theLargestCapacityDoesNotOverflow() {
        HybridQueue<Integer> largest = HybridQueue.bounded(Integer.MAX_VALUE);

        assertThat(largest.weakEnqueue(1)).isTrue();
        assertThat(largest.newView().weakEnqueue(2)).isTrue();
        assertThat(largest.asBlockingQueue().remainingCapacity()).isEqualTo(Integer.MAX_VALUE - 2);
    }

    @Test
    void racingProducersGetExactlyTheCapacity() {
        for (int round = 0; round < 20; round++) {
            HybridQueue<Integer> shared = HybridQueue.bounded(5000);
            AtomicInteger accepted = new AtomicInteger();

            Race.run(thread -> {
                accepted.addAndGet(fill(thread == 0 ? shared::strongEnqueue : shared::weakEnqueue));
                assertThat(shared.mergedSize()).isEqualTo(5000);
            });

            assertThat(accepted).hasValue(5000);
        }
    }

    @Test
    void aThreadThatMadeRoomIsNeverRefused() {
        HybridQueue<Integer> tight = HybridQueue.bounded(Race.THREADS);

        Race.run(thread -> {
            for (int i = 0; i < 10_000; i++) {
                assertThat(tight.weakEnqueue(i)).isTrue();
                assertThat(tight.mergeAndDequeue()).isNotNull();
            }
        });
    }

    /** Enqueues 0, 1, 2 and so on until one is refused, and returns how many were not. */
    private static int fill(Predicate<Integer> enqueue) {
        int accepted = 0;
        while (enqueue.test(accepted)) {
            accepted++;
        }
        return accepted;
    }
}
