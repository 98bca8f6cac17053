package io.mdt.jmh.workload;

import io.mdt.types.queue.HybridQueue;
import org.openjdk.jmh.annotations.Param;

/** Each thread enqueues one element and dequeues one, with strong operations alone. */
public class QueueStrongBenchmark extends AbstractQueueBenchmark {
    @Param({"MDT", "LINKED_QUEUE", "MPMC_ARRAY_QUEUE", "MPMC_XADD_QUEUE"})
    public Contender contender;

    @Override
    int batch() {
        return 1;
    }

    @Override
    Subject createSubject(int capacity) {
        if (contender != Contender.MDT) {
            return offerAndPoll(contender, capacity);
        }
        HybridQueue<Integer> queue = HybridQueue.create();
        return Subject.of(oneByOne(queue::strongEnqueue, () -> {}, queue::strongDequeue), queue::size);
    }
}
