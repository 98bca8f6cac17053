package io.mdt.jmh.queue;

import io.mdt.types.queue.HybridQueue;
import org.openjdk.jmh.annotations.Param;

/** Each thread enqueues one element and dequeues one, with strong operations alone. */
public class QueueStrongBenchmark extends AbstractQueueBenchmark {
    @Param({MDT, "ConcurrentLinkedQueue", "MpmcArrayQueue", "MpmcUnboundedXaddArrayQueue"})
    public String contender;

    @Override
    int batch() {
        return 1;
    }

    @Override
    Subject createSubject(int capacity) {
        if (!contender.equals(MDT)) {
            return offerAndPoll(contender, capacity);
        }
        HybridQueue<Integer> queue = HybridQueue.create();
        return new Subject(oneByOne(queue::strongEnqueue, () -> {}, queue::strongDequeue), queue::size);
    }
}
