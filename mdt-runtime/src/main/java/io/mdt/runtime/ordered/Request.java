package io.mdt.runtime.ordered;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * An entry of the workers' queues. A concurrent request is in one queue. A <em>meeting</em> is in several, and the last
 * worker to reach it runs it.
 */
final class Request<T> {
    private static final VarHandle ABSENT = Handles.field(MethodHandles.lookup(), "absent", int.class);

    /** The workers that meet, or null for a concurrent request. */
    final int @Nullable [] meeting;

    // Only the worker that runs the request touches these. It clears them afterwards, since a queue's slot keeps the
    // request reachable.
    private @Nullable Callable<T> work;
    private @Nullable CompletableFuture<T> reply;
    private @Nullable T result;
    private @Nullable Throwable failure;

    /** The workers that have yet to arrive. Each counts down atomically, so the last sees what all did before. */
    @SuppressWarnings("UnusedVariable") // Accessed through ABSENT.
    private volatile int absent;
    /**
     * Set by the worker that ran the meeting. The others read it before they go on, and so see the meeting's effects.
     */
    private volatile boolean over;

    Request(int @Nullable [] meeting, @Nullable Callable<T> work, @Nullable CompletableFuture<T> reply) {
        this.meeting = meeting;
        this.work = work;
        this.reply = reply;
        // A plain write: the queue publishes the request.
        ABSENT.set(this, meeting == null ? 0 : meeting.length);
    }

    /** Returns a meeting that runs nothing, and only parts what comes before it from what comes after. */
    static Request<Void> fence(int[] workers) {
        return new Request<>(workers, null, null);
    }

    boolean hasWork() {
        return work != null;
    }

    /** Counts the calling worker as having reached this meeting, and returns whether it is the last to arrive. */
    boolean arrive() {
        return (int) ABSENT.getAndAdd(this, -1) == 1;
    }

    /**
     * Runs the work and keeps the outcome for {@link #reply()}. The work runs even if its future is cancelled, or the
     * replicas would diverge. After a fatal error it does not run, and the request fails with that error.
     */
    void run(FatalError fatalError) {
        failure = fatalError.get();
        if (failure == null) {
            try {
                result = requireNonNull(work).call();
            } catch (Throwable thrown) {
                failure = thrown;
                fatalError.lookIn(thrown);
            }
        }
        work = null;
    }

    void end() {
        over = true;
    }

    boolean isOver() {
        return over;
    }

    void reply() {
        CompletableFuture<T> future = reply;
        T value = result;
        Throwable thrown = failure;
        reply = null;
        result = null;
        failure = null;
        if (future != null && thrown != null) {
            future.completeExceptionally(thrown);
        } else if (future != null) {
            future.complete(value);
        }
    }
}
