package io.mdt.jmh.queue;

import io.mdt.types.queue.HybridQueue;
import org.openjdk.jmh.annotations.Param;

/** Each thread enqueues {@code interval} elements weakly, merges, and dequeues as many, one by one. */
public class QueueBatchBenchmark extends AbstractQueueBenchmark {
    @Param({MDT, "ConcurrentLinkedQueue", "MpmcArrayQueue", "MpmcUnboundedXaddArrayQueue", "ArrayBlockingQueue"})
    public String contender;

    @Param("256")
    public int interval;

    @Override
    int batch() {
        return interval;
    }

    @Override
    Subject createSubject(int capacity) {
        if (!contender.equals(MDT)) {
            return offerAndPoll(contender, capacity);
        }
        HybridQueue<Integer> queue = HybridQueue.create();
        return new Subject(oneByOne(queue::weakEnqueue, queue::merge, queue::strongDequeue), queue::size);
    }
}
