package io.mdt.types.soak;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.queue.HybridQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;

/** Enqueues, while the producers and the exact reader all consume. */
class QueueWorkload extends Workload<HybridQueue<Integer>, HybridQueue.View<Integer>> {

    QueueWorkload(MergePolicy policy) {
        this(HybridQueue.create(policy));
    }

    QueueWorkload(HybridQueue<Integer> queue) {
        super(queue);
    }

    @Override
    void updateWeakly(int number, RandomGenerator random) {
        enqueue(object::weakEnqueue, number);
    }

    @Override
    void updateWeakly(HybridQueue.View<Integer> view, int number, RandomGenerator random) {
        enqueue(view::weakEnqueue, number);
        ledger.foundIfPresent(random.nextInt(16) == 0 ? view.mergeAndDequeue() : view.strongDequeue());
    }

    @Override
    void updateStrongly(int number, RandomGenerator random) {
        enqueue(object::strongEnqueue, number);
        ledger.foundIfPresent(object.strongDequeue());
    }

    @Override
    void readExactly() {
        drain(Math.toIntExact(object.size() / 2));
    }

    @Override
    void takeStock() {
        drain(Math.toIntExact(object.size()));
        assertThat(object.strongDequeue()).isNull();
    }

    void enqueue(IntPredicate operation, int element) {
        assertThat(operation.test(element)).isTrue();
        ledger.accepted(element, 1);
    }

    private void drain(int max) {
        List<Integer> drained = new ArrayList<>();
        object.strongDrainTo(drained, max);
        drained.forEach(ledger::found);
    }
}
