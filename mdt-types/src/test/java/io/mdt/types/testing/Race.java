package io.mdt.types.testing;

import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;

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
        against(rival, THREADS, body);
    }

    /** Does the same with another number of threads. */
    public static void against(Runnable rival, int threads, IntConsumer body) {
        Phaser start = new Phaser(threads + 1);
        try (Crowd crowd = Crowd.of(threads)) {
            CompletableFuture<?>[] results = new CompletableFuture<?>[threads];
            Arrays.setAll(
                    results,
                    number -> crowd.workers().get(number).start(() -> {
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
        }
    }
}
