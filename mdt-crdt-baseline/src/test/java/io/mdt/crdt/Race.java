package io.mdt.crdt;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Runs workers on threads of their own against an observer on the calling thread. */
final class Race {
    static final int WORKERS = 3;

    private Race() {}

    /** Gives each worker its number, repeats the observer until they are done, and passes on what they throw. */
    static void run(IntConsumer worker, Runnable observer) {
        Phaser start = new Phaser(WORKERS + 1);
        CompletableFuture<Void> workers = CompletableFuture.allOf(IntStream.range(0, WORKERS)
                .mapToObj(number -> launch(start, () -> worker.accept(number)))
                .toArray(CompletableFuture<?>[]::new));
        start.arriveAndAwaitAdvance();
        do {
            observer.run();
        } while (!workers.isDone());
        workers.join();
    }

    private static CompletableFuture<Void> launch(Phaser start, Runnable work) {
        Runnable startTogether = () -> {
            start.arriveAndAwaitAdvance();
            work.run();
        };
        return CompletableFuture.runAsync(startTogether, task -> new Thread(task).start());
    }
}
