package io.mdt.types.lincheck;

import io.mdt.types.queue.HybridQueue;
import io.mdt.types.queue.WorkDeque;
import io.vavr.collection.Vector;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Of two threads that want the same element, or the same room for one, exactly one gets it. */
@Tag(ModelChecker.TAG)
class QueueRacesTest {
    private static final String DEQUEUE = "strongDequeue()";

    /** The queue starts with one merged element, so a dequeue gets one whatever is pending. */
    @Test
    @Tag("thorough")
    void theLastSlotOfABoundedQueueGoesToOneProducer() {
        int capacity = 6;
        String weak = "weakEnqueue()";
        String strong = "strongEnqueue()";
        // The first player's view reserves two slots and uses one, so the second player has to take the last one back.
        List<String> oneSlotLeft = List.of(weak, strong, strong, strong);
        new Specification<>(() -> withSegments(HybridQueue.bounded(capacity), List.of(List.of(0))), 1)
                .update(
                        weak,
                        (queue, view) -> view.weakEnqueue(1),
                        size -> size < capacity,
                        size -> Math.min(size + 1, capacity))
                .update(
                        strong,
                        (queue, view) -> view.strongEnqueue(2),
                        size -> size < capacity,
                        size -> Math.min(size + 1, capacity))
                .update(DEQUEUE, (queue, view) -> view.strongDequeue(), size -> 0, size -> size - 1)
                .audit("size()", HybridQueue::size, size -> (long) size)
                .audit(
                        "remainingCapacity()",
                        queue -> queue.asBlockingQueue().remainingCapacity(),
                        size -> capacity - size)
                .race(oneSlotLeft, List.of(weak), List.of(weak))
                .race(oneSlotLeft, List.of(weak), List.of(strong))
                .race(List.of(weak, strong, strong, strong, weak), List.of(weak), List.of(DEQUEUE, weak))
                .checkPickedRaces();
    }

    @Test
    void anElementIsRemovedOrDequeuedButNotBoth() {
        List<List<Integer>> segments = List.of(List.of(1, 2), List.of(3, 4));
        Specification<HybridQueue<Integer>, HybridQueue.View<Integer>, Vector<Integer>> specification =
                new Specification<>(() -> withSegments(HybridQueue.create(), segments), Vector.of(1, 2, 3, 4));
        for (Integer element : List.of(2, 4)) {
            specification.update(
                    "remove(" + element + ")",
                    (queue, view) -> queue.asBlockingQueue().remove(element),
                    line -> line.contains(element),
                    line -> line.remove(element));
        }
        specification
                .update(DEQUEUE, (queue, view) -> view.strongDequeue(), Vector::getOrNull, line -> line.drop(1))
                .audit("mergedSize()", HybridQueue::mergedSize, line -> (long) line.size())
                .audit(
                        "strongDrainTo(all)",
                        queue -> LinearizabilityTest.drain(queue, Integer.MAX_VALUE),
                        Vector::toJavaList)
                .race(List.of(), List.of("remove(2)"), List.of(DEQUEUE, DEQUEUE))
                .race(List.of(DEQUEUE), List.of("remove(4)"), List.of(DEQUEUE, DEQUEUE))
                .checkPickedRaces();
    }

    /** Only the first player pushes, and holds two elements at most, so a thief moves no more than it takes. */
    @Test
    @Tag("thorough")
    void anElementIsPoppedOrStolenButNotBoth() {
        new Specification<>(() -> WorkDeque.<Integer>create(), Vector.<Integer>empty())
                .update("push(1)", (deque, view) -> view.push(1), all -> all.append(1))
                .update("push(2)", (deque, view) -> view.push(2), all -> all.append(2))
                .update(
                        "pop()",
                        (deque, view) -> view.pop(),
                        all -> all.lastOption().getOrNull(),
                        all -> all.dropRight(1))
                .update("steal()", (deque, view) -> view.steal(), Vector::getOrNull, all -> all.drop(1))
                .audit("size()", WorkDeque::size, all -> (long) all.size())
                .race(List.of("push(1)"), List.of("pop()", "push(2)"), List.of("steal()"))
                .race(List.of("push(1)"), List.of("push(2)", "pop()", "pop()"), List.of("steal()"))
                .checkPickedRaces();
    }

    private static HybridQueue<Integer> withSegments(HybridQueue<Integer> queue, List<List<Integer>> segments) {
        for (List<Integer> segment : segments) {
            try (HybridQueue.View<Integer> view = queue.newView()) {
                segment.forEach(view::weakEnqueue);
            }
        }
        return queue;
    }
}
