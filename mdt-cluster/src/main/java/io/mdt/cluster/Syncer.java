package io.mdt.cluster;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.mdt.core.internal.Deadline;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Owns the sync thread, which runs rounds one at a time: at the interval, and whenever it is asked. A round either
 * delivers the pending updates, or only gives a sign of life, which keeps the {@link Session} from timing out.
 */
final class Syncer {
    private static final Duration LONGEST_BACKOFF = Duration.ofSeconds(5);
    /**
     * Other processes suspect a session that has been silent for half of its time-out, so it must show life more often
     * than that.
     */
    private static final int SIGNS_OF_LIFE_PER_TIMEOUT = 4;

    /** The time between rounds while all is well. */
    final Duration period;

    private final ScheduledThreadPoolExecutor thread = DaemonPools.create("mdt-cluster-sync", 1);
    private final Duration interval;
    private final Duration longestPause;
    private final Lifecycle lifecycle;
    /** The round that has been asked for and has not begun. All who ask meanwhile share it. */
    private final AtomicReference<@Nullable CompletableFuture<Boolean>> requested = new AtomicReference<>();

    private final Consumer<Boolean> round;
    /** The thread that ran the last round. */
    private volatile @Nullable Thread worker;
    /** Whether the last round failed. Only the sync thread writes it. */
    private volatile boolean failing;

    /**
     * {@code round} runs one round. Its argument is true if the pending updates are due, and false if only a sign of
     * life is.
     */
    Syncer(Duration interval, Duration sessionTimeout, Lifecycle lifecycle, Consumer<Boolean> round) {
        Duration signOfLife = sessionTimeout.dividedBy(SIGNS_OF_LIFE_PER_TIMEOUT);
        this.interval = interval;
        this.period = shorter(interval, signOfLife);
        this.longestPause = period.compareTo(LONGEST_BACKOFF) > 0 ? period : shorter(LONGEST_BACKOFF, signOfLife);
        this.lifecycle = lifecycle;
        this.round = round;
    }

    /** Starts the rounds at the interval. {@code afterRound} follows each that succeeds. */
    void start(Runnable afterRound) {
        schedule(period, Deadline.after(interval), afterRound);
    }

    /** Returns once a round that began after the call has delivered everything. Each step of a round has a time-out. */
    void sync() {
        try {
            request().join();
        } catch (CompletionException failure) {
            throw rethrown(requireNonNull(failure.getCause()));
        }
    }

    /** Does {@link #sync()}, but gives up at the deadline. */
    void sync(Deadline deadline) {
        try {
            deadline.await(request());
        } catch (ExecutionException failure) {
            throw rethrown(requireNonNull(failure.getCause()));
        } catch (TimeoutException slow) {
            throw new ClusterException("could not sync: the database did not answer in time", slow);
        }
    }

    /** Starts a round now, unless the last one failed or the caller is the sync thread. It neither waits nor throws. */
    void hurry() {
        if (!failing && !isSyncThread()) {
            Object unused = request();
        }
    }

    /** Runs a step after the round in progress, and stops the thread. */
    void finishWith(Runnable lastStep) {
        CompletableFuture<Void> done = CompletableFuture.runAsync(lastStep, thread);
        try {
            done.join();
        } finally {
            thread.shutdown();
        }
    }

    void checkNotSyncThread() {
        if (isSyncThread()) {
            throw new IllegalStateException("onFailure runs on the sync thread, and so cannot wait for a sync");
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean isSyncThread() {
        return worker == Thread.currentThread();
    }

    private CompletableFuture<Boolean> request() {
        checkNotSyncThread();
        CompletableFuture<Boolean> fresh = new CompletableFuture<>();
        CompletableFuture<Boolean> earlier = requested.compareAndExchange(null, fresh);
        if (earlier != null) {
            return earlier;
        }
        try {
            thread.execute(() -> {
                requested.set(null);
                Throwable failure = runRound(true);
                boolean unused = failure == null ? fresh.complete(true) : fresh.completeExceptionally(failure);
            });
        } catch (RuntimeException | Error notStarted) {
            requested.compareAndSet(fresh, null);
            fresh.completeExceptionally(thread.isShutdown() ? Lifecycle.closed() : notStarted);
        }
        if (thread.isShutdown()) {
            // A pool that is shutting down may drop the task without throwing, and the caller would wait for ever.
            fresh.completeExceptionally(Lifecycle.closed());
        }
        return fresh;
    }

    private void schedule(Duration pause, Deadline updatesDue, Runnable afterRound) {
        Runnable tick = () -> {
            if (lifecycle.isClosing()) {
                return;
            }
            boolean due = period.equals(interval) || updatesDue.hasPassed();
            Throwable failure = runRound(due);
            if (failure == null) {
                schedule(period, due ? Deadline.after(interval) : updatesDue, afterRound);
                afterRound.run();
            } else {
                schedule(shorter(pause.multipliedBy(2), longestPause), updatesDue, afterRound);
                lifecycle.report(failure);
            }
        };
        Object unused = thread.schedule(tick, NANOSECONDS.convert(pause), NANOSECONDS);
    }

    /** Runs one round and records its outcome. Returns what it threw, or null if it succeeded. */
    private @Nullable Throwable runRound(boolean withPending) {
        worker = Thread.currentThread();
        try {
            round.accept(withPending);
            failing = false;
            if (withPending) {
                lifecycle.noteSuccess();
            }
            return null;
        } catch (Throwable failure) {
            failing = true;
            lifecycle.noteFailure(failure);
            return failure;
        }
    }

    /**
     * Returns a new exception for a round's failure. Several callers may share one round, and each should see its own
     * stack.
     */
    private static RuntimeException rethrown(Throwable failure) {
        if (failure instanceof ClusterException shared) {
            return shared.forCaller();
        }
        return failure instanceof IllegalStateException
                ? new IllegalStateException(failure.getMessage(), failure)
                : new ClusterException("could not sync: " + failure, failure);
    }

    private static Duration shorter(Duration first, Duration second) {
        return first.compareTo(second) <= 0 ? first : second;
    }
}
