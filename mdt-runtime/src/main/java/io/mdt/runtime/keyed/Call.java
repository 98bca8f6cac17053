package io.mdt.runtime.keyed;

import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RunnableFuture;
import org.jspecify.annotations.Nullable;

/** A task that is its own future, so that whoever gets it from {@code shutdownNow} can run or cancel it. */
final class Call<T> extends CompletableFuture<T> implements RunnableFuture<T> {
    /** Cleared by the one thread that runs it, so that a future which is kept does not keep what the work captured. */
    private @Nullable Callable<T> work;

    Call(Callable<T> work) {
        this.work = work;
    }

    /** Returns the object whose class says what kind of task this is. */
    Object work() {
        Callable<T> callable = work;
        return callable == null ? this : callable;
    }

    @Override
    public void run() {
        Callable<T> callable = work;
        work = null;
        if (callable == null || isDone()) {
            return;
        }
        try {
            complete(callable.call());
        } catch (Throwable failure) {
            completeExceptionally(failure);
        }
    }
}
