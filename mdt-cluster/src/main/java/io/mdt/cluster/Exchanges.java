package io.mdt.cluster;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.Deadline;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;

/** Lets one quota make one exchange with the database at a time, each happening-before the next. */
final class Exchanges {
    /** For how long after its start callers wait for an exchange. */
    static final Duration LONGEST_WAIT = Duration.ofSeconds(3);

    private final Engine engine;
    private final Runnable onFailure;
    /** Whoever replaces one that is done has the turn, until its own is done. */
    private final AtomicReference<Exchange> latest =
            new AtomicReference<>(new Exchange(CompletableFuture.completedFuture(0L), Deadline.now()));

    record Exchange(CompletableFuture<Long> result, Deadline patience) {
        /** Returns whether it has succeeded in time. */
        boolean await(Deadline deadline) {
            try {
                patience.orEarlier(deadline).await(result);
                return true;
            } catch (ExecutionException | TimeoutException away) {
                return false;
            }
        }
    }

    /** {@code onFailure} runs within the turn of an exchange that fails. */
    Exchanges(Engine engine, Runnable onFailure) {
        this.engine = engine;
        this.onFailure = onFailure;
    }

    /** Returns the exchange in progress, which is this work unless there was one already. */
    Exchange startUnlessBusy(LongSupplier work) {
        Exchange mine = new Exchange(new CompletableFuture<>(), Deadline.after(LONGEST_WAIT));
        if (!tryBegin(mine)) {
            return requireNonNull(latest.get());
        }
        // A pool that throws may have queued the task all the same, and then only one of the two may end the exchange.
        AtomicBoolean claimed = new AtomicBoolean();
        try {
            engine.background.execute(() -> {
                if (!claimed.getAndSet(true)) {
                    engine.reportingFailure(() -> perform(mine, work));
                }
            });
        } catch (RuntimeException | Error notStarted) {
            if (!claimed.getAndSet(true)) {
                mine.result().completeExceptionally(notStarted);
            }
        }
        return mine;
    }

    /** Does the work on the calling thread, after any exchange in progress. */
    long run(LongSupplier work) {
        Deadline deadline = Deadline.after(Database.TIMEOUT);
        Exchange mine = new Exchange(new CompletableFuture<>(), Deadline.after(LONGEST_WAIT));
        while (!tryBegin(mine)) {
            try {
                deadline.await(requireNonNull(latest.get()).result().exceptionally(failure -> 0L));
            } catch (ExecutionException | TimeoutException slow) {
                throw new ClusterException("could not reach the quota: the database did not answer in time", slow);
            }
        }
        return perform(mine, work);
    }

    private boolean tryBegin(Exchange next) {
        Exchange last = requireNonNull(latest.get());
        return last.result().isDone() && latest.compareAndSet(last, next);
    }

    private long perform(Exchange exchange, LongSupplier work) {
        try {
            long result = work.getAsLong();
            exchange.result().complete(result);
            return result;
        } catch (RuntimeException | Error failure) {
            onFailure.run();
            exchange.result().completeExceptionally(failure);
            throw failure;
        }
    }
}
