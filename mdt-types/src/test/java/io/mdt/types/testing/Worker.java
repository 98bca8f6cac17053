package io.mdt.types.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/** Another thread, which does what it is told, idles in between, and is dead once {@link #close()} returns. */
public final class Worker implements AutoCloseable {
    private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
    private Thread thread = new Thread(this::serve, "worker");

    public Worker() {
        thread.setDaemon(true);
        thread.start();
    }

    /** Runs {@code work} on a thread that is dead by the time this returns. */
    public static void runAndDie(Runnable work) {
        try (Worker worker = new Worker()) {
            worker.run(work);
        }
    }

    public void run(Runnable work) {
        call(Executors.callable(work));
    }

    public <T> T call(Callable<T> work) {
        return start(work).join();
    }

    public <T> CompletableFuture<T> start(Callable<T> work) {
        CompletableFuture<T> result = new CompletableFuture<>();
        tasks.add(() -> {
            try {
                result.complete(work.call());
            } catch (Throwable failure) {
                result.completeExceptionally(failure);
            }
        });
        return result;
    }

    /** Starts {@code work} and returns once it has parked. Fails if it finishes instead. */
    public <T> CompletableFuture<T> startUntilParked(Callable<T> work) {
        AtomicBoolean started = new AtomicBoolean();
        CompletableFuture<T> result = start(() -> {
            started.set(true);
            return work.call();
        });
        Await.until(() -> started.get() && LockSupport.getBlocker(thread) != null);
        assertThat(result).isNotDone();
        return result;
    }

    public void interrupt() {
        thread.interrupt();
    }

    /** Ends the thread and lets go of it, so that a test can see whether anything else holds it. */
    public Reference<Thread> closeAndForget() {
        Reference<Thread> ended = new WeakReference<>(thread);
        close();
        return ended;
    }

    @Override
    public void close() {
        if (thread == null) {
            return;
        }
        thread.interrupt();
        tasks.add(() -> Thread.currentThread().interrupt());
        try {
            thread.join();
            thread = null;
        } catch (InterruptedException interrupted) {
            throw new AssertionError("the worker did not end", interrupted);
        }
    }

    private void serve() {
        try {
            while (true) {
                tasks.take().run();
            }
        } catch (InterruptedException closed) {
            tasks.clear();
        }
    }
}
