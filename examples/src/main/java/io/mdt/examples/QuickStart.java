package io.mdt.examples;

import io.mdt.core.MergePolicy;
import io.mdt.types.counter.PCounter;
import java.util.stream.IntStream;

/** Counts on several threads without contention, then reads the exact sum. */
public final class QuickStart {
    private QuickStart() {}

    public static void main(String[] args) throws InterruptedException {
        PCounter hits = PCounter.create(MergePolicy.every(4096));
        Thread[] threads = new Thread[4];
        for (int i = 0; i < threads.length; i++) {
            // Each thread counts in its own local view, and merges on every 4096th increment.
            threads[i] = new Thread(() -> IntStream.range(0, 1_000_000).forEach(hit -> hits.weakIncrement()));
            threads[i].start();
        }
        for (Thread thread : threads) {
            thread.join();
        }
        System.out.println(hits.sum()); // 4000000: sum() also merges what the threads left pending
    }
}
