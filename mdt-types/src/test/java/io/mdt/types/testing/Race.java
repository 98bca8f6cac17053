package io.mdt.types.testing;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/** Runs threads against each other. They start together, and are dead when a race returns. */
public final class Race {
    public static final int THREADS = 4;

    private Race() {}

    /** Runs {@code body} on each of {@link #THREADS} threads, with the thread's number. */
    public static void run(IntConsumer body) {
        against(() -> LockSupport.parkNanos(100_000), body);
    }

    /** Does the same, while the calling thread repeats {@code rival} until they are done, and at least once. */
    public static void against(Runnable rival, IntConsumer body) {
        Phaser start = new Phaser(THREADS + 1);
        List<Worker> workers = Stream.generate(Worker::new).limit(THREADS).toList();
        try {
            CompletableFuture<?>[] results = new CompletableFuture<?>[THREADS];
            Arrays.setAll(
                    results,
                    number -> workers.get(number).start(() -> {
                        start.arriveAndAwaitAdvance();
                        body.accept(number);
                        return number;
                    }));
            CompletableFuture<Void> done = CompletableFuture.allOf(results);
            start.arriveAndAwaitAdvance();
            do {
                rival.run();
            } while (!done.isDone());
            done.join();
        } finally {
            workers.forEach(Worker::close);
        }
    }
}
