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

/**
 * Runs one quota's exchanges one at a time, each happening-before the next. An exchange is a piece of work that may
 * lease room from the database or give room back.
 */
final class Exchanges {
    /** For how long after its start callers wait for an exchange. */
    static final Duration LONGEST_WAIT = Duration.ofSeconds(3);

    private final Engine engine;
    private final Runnable onFailure;
    /**
     * The exchange in progress, or else the last one. A thread gets the turn by replacing a finished exchange with its
     * own, by compare-and-set, and keeps the turn until its own has finished.
     */
    private final AtomicReference<Exchange> latest =
            new AtomicReference<>(new Exchange(CompletableFuture.completedFuture(0L), Deadline.now()));

    record Exchange(CompletableFuture<Long> result, Deadline patience) {
        /**
         * Waits until the deadline or the end of {@code patience}, whichever is first, and returns whether the exchange
         * has succeeded.
         */
        boolean await(Deadline deadline) {
            try {
                patience.orEarlier(deadline).await(result);
                return true;
            } catch (ExecutionException | TimeoutException away) {
                return false;
            }
        }
    }

    /** {@code onFailure} runs when an exchange's work fails, before the next exchange can begin. */
    Exchanges(Engine engine, Runnable onFailure) {
        this.engine = engine;
        this.onFailure = onFailure;
    }

    /**
     * Starts the work in the background, unless an exchange is in progress. Returns the new exchange, or else that
     * other one.
     */
    Exchange startUnlessBusy(LongSupplier work) {
        Exchange mine = new Exchange(new CompletableFuture<>(), Deadline.after(LONGEST_WAIT));
        if (!tryBegin(mine)) {
            return requireNonNull(latest.get());
        }
        // A pool that throws may have queued the task all the same. The flag lets either the task or the catch block
        // end the exchange, and never both.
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
