package io.mdt.jmh.workload;

import io.mdt.types.queue.HybridQueue;
import org.openjdk.jmh.annotations.Param;

/** Each thread enqueues {@code interval} elements weakly, merges, and dequeues as many, one by one. */
public class QueueBatchBenchmark extends AbstractQueueBenchmark {
    @Param({"MDT", "LINKED_QUEUE", "MPMC_ARRAY_QUEUE", "MPMC_XADD_QUEUE", "LOCK"})
    public Contender contender;

    @Param("256")
    public int interval;

    /** How many objects are used in turn: a power of two. */
    @Param("1")
    public int objects;

    @Override
    int objects() {
        return objects;
    }

    @Override
    int batch() {
        return interval;
    }

    @Override
    Subject createSubject(int capacity) {
        return contender == Contender.MDT ? enqueueAndMerge(HybridQueue.create()) : offerAndPoll(contender, capacity);
    }
}
