package io.mdt.ratis;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.mdt.runtime.ordered.EarlyScheduler;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.thirdparty.com.google.protobuf.ByteString;
import org.jspecify.annotations.Nullable;

/** Runs a service's requests on a scheduler, until one of them halts the replica. */
final class Requests<C> {
    private final ReplicatedService<C> service;
    private final EarlyScheduler.Builder<C> settings;
    private final Halt halt;
    /** Set by the thread that starts the server, before Ratis has any request. */
    private volatile @Nullable EarlyScheduler<C> scheduler;

    private volatile boolean closed;

    /** Something that is done with the whole state. */
    interface Action {
        void run(ReplicatedService<?> service) throws IOException;
    }

    Requests(ReplicatedService<C> service, EarlyScheduler.Builder<C> settings, Halt halt) {
        this.service = service;
        this.settings = settings;
        this.halt = halt;
    }

    void start() {
        scheduler = settings.build();
    }

    /**
     * Classifies and schedules a request, waiting while the scheduler is full. Whatever the service throws goes to the
     * future, unless the replica has halted: then the future follows {@link Halt#lastReply}.
     */
    CompletableFuture<Message> submit(ByteString content) {
        CompletableFuture<Message> outcome;
        try {
            byte[] request = content.toByteArray();
            outcome = schedule(service.classify(request), request);
        } catch (Throwable failure) {
            outcome = CompletableFuture.failedFuture(failure);
        }
        return outcome.exceptionallyCompose(failure -> {
            halt.haltIfFatal(failure);
            return halt.hasBegun() ? halt.lastReply : CompletableFuture.failedFuture(failure);
        });
    }

    private CompletableFuture<Message> schedule(C requestClass, byte[] request) {
        try {
            return requireNonNull(scheduler).submit(requestClass, () -> execute(request));
        } catch (RejectedExecutionException missed) {
            // Unless the scheduler was closed, this replica alone has missed a request, and so must not go on.
            if (!closed) {
                halt.halt(missed);
            }
            throw missed;
        }
    }

    private Message execute(byte[] request) throws Exception {
        return guarded(
                () -> Message.valueOf(ByteString.copyFrom(requireNonNull(service.execute(request), "the reply"))));
    }

    /** Runs the action after all requests so far, and before any other. */
    void runAlone(Action action) throws IOException {
        try {
            requireNonNull(scheduler)
                    .quiesce(() -> guarded(() -> {
                        action.run(service);
                        return true;
                    }))
                    .join();
        } catch (CompletionException wrapper) {
            Throwable failure = requireNonNullElse(wrapper.getCause(), wrapper);
            halt.haltIfFatal(failure);
            throw new IOException(
                    failure instanceof IOException ? failure.getMessage() : "a snapshot failed: " + failure, failure);
        }
    }

    /**
     * Runs {@code load} as {@link #runAlone} does. If that fails, the state may be half replaced, so the replica halts
     * before any other request can run.
     */
    void replaceState(Action load) throws IOException {
        runAlone(state -> {
            try {
                load.run(state);
            } catch (IOException | RuntimeException failure) {
                halt.halt(failure);
                throw failure;
            }
        });
    }

    void close() {
        closed = true;
        EarlyScheduler<C> started = scheduler;
        if (started != null) {
            started.close();
        }
    }

    private <T> T guarded(Callable<T> step) throws Exception {
        halt.check();
        try {
            return step.call();
        } catch (Exception | Error failure) {
            halt.haltIfFatal(failure);
            throw failure;
        }
    }
}
