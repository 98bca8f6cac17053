package io.mdt.jmh.programs;

import io.mdt.core.MergePolicy;
import io.mdt.jmh.common.Backoff;
import io.mdt.types.queue.HybridQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.jctools.queues.MessagePassingQueue;
import org.jctools.queues.MpmcArrayQueue;
import org.jctools.queues.MpscArrayQueue;
import org.openjdk.jmh.annotations.Param;

/** A hand-off in batches of up to 256, in which both sides poll. Ours enqueues weakly; the rivals fill and drain. */
public class BatchHandOffBenchmark extends AbstractHandOffBenchmark {
    private static final int BATCH = 256;

    @Param({MDT, "MpscArrayQueue", "MpmcArrayQueue"})
    public String contender;

    @Override
    Channel createChannel() {
        return switch (contender) {
            case MDT -> new Hybrid(HybridQueue.bounded(CAPACITY, MergePolicy.every(BATCH)));
            case "MpscArrayQueue" -> new Rival(new MpscArrayQueue<>(CAPACITY));
            case "MpmcArrayQueue" -> new Rival(new MpmcArrayQueue<>(CAPACITY));
            default -> throw unknown(contender);
        };
    }

    /** Repeats a step that moves up to so many messages and returns how many it did, until {@code count} have moved. */
    private static void inBatches(int count, IntUnaryOperator step) {
        int failures = 0;
        int left = count;
        while (left > 0) {
            int moved = step.applyAsInt(Math.min(left, BATCH));
            if (moved == 0) {
                Backoff.pause(failures++);
            } else {
                failures = 0;
                left -= moved;
            }
        }
    }

    private record Hybrid(HybridQueue<Message> queue) implements Channel {
        @Override
        public void send(int count, Supplier<Message> source) {
            for (int sent = 0; sent < count; sent++) {
                Message message = source.get();
                for (int failures = 0; !queue.weakEnqueue(message); failures++) {
                    Backoff.pause(failures);
                }
            }
            queue.merge();
        }

        @Override
        public void receive(int count, Consumer<Message> target) {
            List<Message> batch = new ArrayList<>(BATCH);
            inBatches(count, most -> {
                batch.clear();
                queue.strongDrainTo(batch, most);
                batch.forEach(target);
                return batch.size();
            });
        }
    }

    private record Rival(MessagePassingQueue<Message> queue) implements Channel {
        @Override
        public void send(int count, Supplier<Message> source) {
            MessagePassingQueue.Supplier<Message> supplier = source::get;
            inBatches(count, most -> queue.fill(supplier, most));
        }

        @Override
        public void receive(int count, Consumer<Message> target) {
            MessagePassingQueue.Consumer<Message> consumer = target::accept;
            inBatches(count, most -> queue.drain(consumer, most));
        }
    }
}
