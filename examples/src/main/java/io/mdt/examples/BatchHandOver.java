package io.mdt.examples;

import io.mdt.core.MergePolicy;
import io.mdt.types.queue.HybridQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;

/** One thread hands numbers to another in batches, and waits while the queue is full. */
public final class BatchHandOver {
    private static final int NUMBERS = 100_000;

    private final HybridQueue<Integer> queue = HybridQueue.bounded(8192, MergePolicy.every(256));

    private BatchHandOver() {}

    public static void main(String[] args) throws InterruptedException {
        BatchHandOver handOver = new BatchHandOver();
        new Thread(new FutureTask<>(handOver::produceAll)).start();
        long sum = 0;
        for (int received = 0; received < NUMBERS; ) {
            for (int number : handOver.nextBatch()) {
                sum += number;
                received++;
            }
        }
        System.out.println(sum);
    }

    private int produceAll() throws InterruptedException {
        for (int number = 1; number <= NUMBERS; number++) {
            produce(number);
        }
        return NUMBERS;
    }

    private void produce(Integer number) throws InterruptedException {
        if (!queue.weakEnqueue(number)) {
            queue.put(number); // It is full. This waits for room, and keeps the order.
        }
    }

    private List<Integer> nextBatch() throws InterruptedException {
        List<Integer> batch = new ArrayList<>();
        batch.add(queue.take()); // This sleeps until there is one, merged or not.
        queue.strongDrainTo(batch, 255);
        return batch;
    }
}
