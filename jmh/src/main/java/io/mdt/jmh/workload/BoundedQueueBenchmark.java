package io.mdt.jmh.workload;

import io.mdt.types.queue.HybridQueue;
import org.openjdk.jmh.annotations.Param;

/** The work of {@link QueueBatchBenchmark} on queues of one capacity. They are never full, so nobody blocks. */
public class BoundedQueueBenchmark extends AbstractQueueBenchmark {
    @Param({"MDT", "ARRAY_BLOCKING_QUEUE", "LINKED_BLOCKING_QUEUE", "MPMC_ARRAY_QUEUE"})
    public Contender contender;

    @Param("256")
    public int interval;

    @Override
    int batch() {
        return interval;
    }

    @Override
    Subject createSubject(int capacity) {
        return contender == Contender.MDT
                ? enqueueAndMerge(HybridQueue.bounded(capacity))
                : offerAndPoll(contender, capacity);
    }
}
