package io.mdt.examples;

import io.mdt.core.MergePolicy;
import io.mdt.types.queue.HybridQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;

/** Threads hand numbers to a consumer in batches, wait while the queue is full, and end without losing any. */
public final class BatchHandOver {
    private static final int PRODUCERS = 4;
    private static final int NUMBERS = 100_000;
    private static final Integer END = 0;

    private final HybridQueue<Integer> queue = HybridQueue.bounded(8192, MergePolicy.every(256));

    private BatchHandOver() {}

    public static void main(String[] args) throws InterruptedException, ExecutionException {
        BatchHandOver handOver = new BatchHandOver();
        Future<Long> sum = start(handOver::consumeAll);
        handOver.endAfter(IntStream.rangeClosed(1, PRODUCERS)
                .<Future<?>>mapToObj(first -> start(() -> handOver.produceFrom(first)))
                .toList());
        System.out.println(sum.get());
    }

    private static <T> Future<T> start(Callable<T> work) {
        FutureTask<T> task = new FutureTask<>(work);
        new Thread(task).start();
        return task;
    }

    private boolean produceFrom(int first) throws InterruptedException {
        for (int number = first; number <= NUMBERS; number += PRODUCERS) {
            produce(number);
        }
        return true;
    }

    private long consumeAll() throws InterruptedException {
        long sum = 0;
        while (true) {
            for (Integer number : nextBatch()) {
                if (number.equals(END)) {
                    return sum;
                }
                sum += number;
            }
        }
    }

    private void endAfter(List<Future<?>> producers) throws InterruptedException, ExecutionException {
        for (Future<?> producer : producers) {
            producer.get();
        }
        queue.mergeAll(); // Without this, END overtakes what the producers have left pending.
        queue.put(END);
    }

    private void produce(Integer number) throws InterruptedException {
        if (!queue.weakEnqueue(number)) {
            queue.put(number); // It is full. This waits for room, and keeps this thread's order.
        }
    }

    private List<Integer> nextBatch() throws InterruptedException {
        List<Integer> batch = new ArrayList<>();
        batch.add(queue.take()); // This sleeps until there is one, merged or not.
        queue.strongDrainTo(batch, 255);
        return batch;
    }
}
