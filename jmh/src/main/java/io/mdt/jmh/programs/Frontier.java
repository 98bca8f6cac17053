package io.mdt.jmh.programs;

import static io.mdt.jmh.common.AbstractBenchmark.MDT;
import static io.mdt.jmh.common.AbstractBenchmark.unknown;

import io.mdt.core.MergePolicy;
import io.mdt.jmh.common.Backoff;
import io.mdt.jmh.queue.AbstractQueueBenchmark;
import io.mdt.types.queue.HybridQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jctools.queues.MessagePassingQueue;
import org.jctools.queues.MpmcArrayQueue;

/**
 * The queue of one level of a search: how a worker adds to it and takes from it, and whether it is empty. Ours merges
 * every {@code interval} vertices; a rival gets as many at once from a worker's buffer, through its batch operation.
 */
record Frontier(Supplier<Producer> newProducer, Drain drain, BooleanSupplier isEmpty) {
    /** One worker's way to add vertices, and to hand over those that it still holds. */
    record Producer(Consumer<Integer> add, Runnable finish) {}

    /** Moves at most {@code max} vertices to a list. It may move none while another worker is in its way. */
    interface Drain {
        void into(List<Integer> target, int max);
    }

    static Frontier create(String contender, int interval, int capacity) {
        return switch (contender) {
            case MDT -> hybrid(HybridQueue.create(MergePolicy.every(interval)));
            case "ConcurrentLinkedQueue" -> linked(new ConcurrentLinkedQueue<>(), interval);
            case "MpmcArrayQueue" -> messagePassing(new MpmcArrayQueue<>(capacity), interval);
            case "MpmcUnboundedXaddArrayQueue" -> messagePassing(AbstractQueueBenchmark.newXaddQueue(), interval);
            default -> throw unknown(contender);
        };
    }

    private static Frontier hybrid(HybridQueue<Integer> queue) {
        return new Frontier(() -> new Producer(queue::weakEnqueue, queue::merge), queue::strongDrainTo, queue::isEmpty);
    }

    private static Frontier linked(Queue<Integer> queue, int interval) {
        return new Frontier(
                () -> buffered(queue::addAll, interval), (target, max) -> poll(queue, target, max), queue::isEmpty);
    }

    private static Frontier messagePassing(MessagePassingQueue<Integer> queue, int interval) {
        return new Frontier(
                () -> buffered(batch -> fill(queue, batch), interval),
                (target, max) -> queue.drain(target::add, max),
                queue::isEmpty);
    }

    private static Producer buffered(Consumer<List<Integer>> addAll, int interval) {
        List<Integer> buffer = new ArrayList<>(interval);
        Runnable handOver = () -> {
            addAll.accept(buffer);
            buffer.clear();
        };
        Consumer<Integer> add = vertex -> {
            buffer.add(vertex);
            if (buffer.size() == interval) {
                handOver.run();
            }
        };
        return new Producer(add, handOver);
    }

    private static void poll(Queue<Integer> queue, List<Integer> target, int max) {
        for (int i = 0; i < max; i++) {
            Integer vertex = queue.poll();
            if (vertex == null) {
                return;
            }
            target.add(vertex);
        }
    }

    private static void fill(MessagePassingQueue<Integer> queue, List<Integer> batch) {
        MessagePassingQueue.Supplier<Integer> source = batch.iterator()::next;
        int left = batch.size();
        int failures = 0;
        while (left > 0) {
            int added = queue.fill(source, left);
            if (added == 0) {
                Backoff.pause(failures++);
            }
            left -= added;
        }
    }
}
