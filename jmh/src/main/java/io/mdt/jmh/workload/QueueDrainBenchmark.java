package io.mdt.jmh.workload;

import io.mdt.types.queue.HybridQueue;
import java.util.ArrayList;
import java.util.List;
import org.jctools.queues.MessagePassingQueue;
import org.jctools.queues.MpmcArrayQueue;
import org.openjdk.jmh.annotations.Param;

/**
 * Each thread enqueues {@code interval} elements and drains as many into a list that it reuses. Ours enqueues weakly
 * and merges; the rivals use their {@code fill} and {@code drain}.
 */
public class QueueDrainBenchmark extends AbstractQueueBenchmark {
    @Param({"MDT", "MPMC_ARRAY_QUEUE", "MPMC_XADD_QUEUE"})
    public Contender contender;

    @Param("256")
    public int interval;

    @Override
    int batch() {
        return interval;
    }

    @Override
    Subject createSubject(int capacity) {
        return switch (contender) {
            case MDT -> {
                HybridQueue<Integer> queue = HybridQueue.create();
                yield new Subject(() -> new HybridTransfer(queue), queue::size);
            }
            case MPMC_ARRAY_QUEUE -> fillAndDrain(new MpmcArrayQueue<>(capacity));
            case MPMC_XADD_QUEUE -> fillAndDrain(newXaddQueue());
            default -> throw contender.unsupported();
        };
    }

    private Subject fillAndDrain(MessagePassingQueue<Integer> queue) {
        return new Subject(() -> new RivalTransfer(queue), queue::size);
    }

    private abstract class DrainingTransfer implements Transfer {
        final List<Integer> drained = new ArrayList<>(interval);

        abstract void enqueue(int start, int end);

        /** Adds at most {@code max} elements to {@link #drained}, and returns how many. */
        abstract int drain(int max);

        @Override
        public long apply(int start) {
            enqueue(start, start + interval);
            drained.clear();
            int failures = 0;
            while (drained.size() < interval) {
                if (drain(interval - drained.size()) == 0) {
                    Backoff.pause(failures++);
                }
            }
            long sum = 0;
            for (int element : drained) {
                sum += element;
            }
            return sum;
        }
    }

    private final class HybridTransfer extends DrainingTransfer {
        private final HybridQueue<Integer> queue;

        HybridTransfer(HybridQueue<Integer> queue) {
            this.queue = queue;
        }

        @Override
        void enqueue(int start, int end) {
            for (int i = start; i < end; i++) {
                queue.weakEnqueue(elements[i]);
            }
            queue.merge();
        }

        @Override
        int drain(int max) {
            return queue.strongDrainTo(drained, max);
        }
    }

    private final class RivalTransfer extends DrainingTransfer {
        private final MessagePassingQueue<Integer> queue;
        private int next;
        private final MessagePassingQueue.Supplier<Integer> source = () -> elements[next++];
        private final MessagePassingQueue.Consumer<Integer> target = drained::add;

        RivalTransfer(MessagePassingQueue<Integer> queue) {
            this.queue = queue;
        }

        @Override
        void enqueue(int start, int end) {
            next = start;
            int failures = 0;
            while (next < end) {
                if (queue.fill(source, end - next) == 0) {
                    Backoff.pause(failures++);
                }
            }
        }

        @Override
        int drain(int max) {
            return queue.drain(target, max);
        }
    }
}
