package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** One piece of work on a thread of its own. */
record Task<T>(Thread thread, CompletableFuture<T> result) {
    static <T> Task<T> start(Supplier<T> work) {
        return start(Thread::new, work);
    }

    static <T> Task<T> start(ThreadFactory factory, Supplier<T> work) {
        AtomicReference<Thread> thread = new AtomicReference<>();
        CompletableFuture<T> result = CompletableFuture.supplyAsync(work, body -> thread.set(factory.newThread(body)));
        thread.get().setDaemon(true);
        thread.get().start();
        return new Task<>(thread.get(), result);
    }

    static Task<Boolean> run(Runnable work) {
        return start(() -> {
            work.run();
            return true;
        });
    }

    /** Polls until the condition holds. The deadline only turns a hang into a failure. */
    static void await(BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            assertThat(Duration.ofNanos(System.nanoTime() - start))
                    .as("time spent waiting")
                    .isLessThan(Duration.ofMinutes(1));
            LockSupport.parkNanos(200_000);
        }
    }

    /** Waits until the thread parks, and fails if it finishes instead. */
    Task<T> awaitParked() {
        await(() -> result.isDone() || LockSupport.getBlocker(thread) != null);
        assertThat(result).isNotDone();
        return this;
    }

    /** Returns the result once the thread is dead. */
    T join() {
        await(() -> !thread.isAlive());
        return result.join();
    }
}
