package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

/** A place in user code where one chosen thread stops until the gate opens. All other threads pass. */
final class Gate {
    private final CompletableFuture<Void> reached = new CompletableFuture<>();
    private final CompletableFuture<Void> opened = new CompletableFuture<>();

    /** Null until that thread writes itself here. Every thread that passes reads it. */
    private volatile Thread chosen;

    /** Starts {@code work}, and returns once it has stopped at this gate. */
    <T> Job<T> hold(String name, Callable<T> work) {
        Job<T> job = Job.call(name, () -> {
            choose();
            return work.call();
        });
        Job.await(name + " runs user code", () -> isReached() || job.isDone());
        if (job.isDone()) {
            job.finish();
        }
        assertThat(isReached())
                .as("%s must run user code, or cannot be held", name)
                .isTrue();
        return job;
    }

    /** Makes the calling thread the one that stops. */
    void choose() {
        chosen = Thread.currentThread();
    }

    /** The user code. */
    void pass() {
        if (Thread.currentThread() == chosen) {
            reached.complete(null);
            opened.join();
        }
    }

    boolean isReached() {
        return reached.isDone();
    }

    void open() {
        opened.complete(null);
    }
}
