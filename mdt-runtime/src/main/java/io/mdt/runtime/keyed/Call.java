package io.mdt.runtime.keyed;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A task that is its own future, so that whoever gets it from {@code shutdownNow} can run or cancel it. */
final class Call<T> extends CompletableFuture<T> implements RunnableFuture<T> {
    /** A callable, or a supplier of a stage. Whoever starts the call or ends its future clears it, to free its memory. */
    volatile @Nullable Object work;

    /** Only for a supplier. While its stage is in flight it holds this call, or the key that waits for the stage. */
    private final @Nullable AtomicReference<@Nullable Object> flight;

    @SuppressWarnings("FutureReturnValueIgnored") // The action cannot fail.
    Call(Object work, boolean async) {
        this.work = work;
        this.flight = async ? new AtomicReference<>() : null;
        handle((value, failure) -> this.work = null);
    }

    @Override
    @SuppressWarnings("unchecked")
    public void run() {
        Object claimed = isDone() ? null : work;
        work = null;
        try {
            if (claimed != null && flight == null) {
                complete(((Callable<T>) claimed).call());
            } else if (claimed != null && flight != null) {
                flight.set(this);
                CompletionStage<T> stage = ((Supplier<CompletionStage<T>>) claimed).get();
                requireNonNull(stage, "the supplier returned no stage").whenComplete(this::settle);
            }
        } catch (Throwable failure) {
            settle(null, failure);
        }
    }

    boolean isInFlight() {
        return flight != null && flight.get() != null;
    }

    /** Returns false if the stage has completed. Otherwise its completion will resume the key. */
    boolean trySuspend(KeyQueue key) {
        return requireNonNull(flight).compareAndSet(this, key);
    }

    /** The key goes on once the future has its result, and ahead of its older dependents, which may wait for the key. */
    private void settle(@Nullable T value, @Nullable Throwable failure) {
        try {
            Object unusedStage = flight == null ? null : whenComplete((result, thrown) -> land());
            boolean unused = failure == null ? complete(value) : completeExceptionally(failure);
        } finally {
            land();
        }
    }

    private void land() {
        if (flight != null && flight.getAndSet(null) instanceof KeyQueue suspended) {
            suspended.home.resume(suspended);
        }
    }
}
