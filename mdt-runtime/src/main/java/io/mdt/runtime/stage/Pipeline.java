package io.mdt.runtime.stage;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.mdt.core.internal.Deadline;
import io.mdt.runtime.internal.Blocking;
import io.mdt.runtime.internal.StageHosts;
import io.mdt.runtime.internal.WorkerThreads;
import io.mdt.runtime.keyed.Balancing;
import io.mdt.runtime.keyed.KeyedExecutor;
import io.mdt.runtime.stage.PipelineState.Entry;
import io.mdt.runtime.stage.PipelineState.IfFull;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A chain of {@linkplain Stage stages}, joined by bounded queues, on the workers of a {@link KeyedExecutor}. Events are
 * not null. Through serial stages they keep their order, and what a thread did before it passed an event on
 * happens-before the next stage handles it.
 *
 * <pre>{@code
 * try (KeyedExecutor pool = KeyedExecutor.builder().build();
 *         Pipeline<String> lines = Pipeline.<String>builder(pool).end(Stage.serial("print"), System.out::println)) {
 *     lines.put("one event of a batch");
 * }
 * }</pre>
 *
 * <p>A full queue holds back the stages before it, and in the end {@link #put}, without blocking a worker. If a handler
 * throws, its batch goes to the {@linkplain Builder#onFailure(BiConsumer) failure handler}, and the stage goes on.
 *
 * <p>A serial stage is one key of the executor, so each of its batches sees the weak updates of the earlier ones to the
 * objects that the executor merges.
 *
 * <p>Handlers and the executor's other tasks may feed or close other pipelines, which is how one branches. A worker
 * that has to wait for a pipeline runs that pipeline's batches meanwhile, so it should hold no lock that their handlers
 * take.
 *
 * <p>Close a pipeline before its executor, and prefer an executor with no capacity: the queues are the bound. Stages
 * pass a capacity that blocks. If the executor rejects a stage, because it is full or shut down, the stage runs on the
 * thread that brings an event, where nothing is merged for it. No event is lost.
 *
 * @param <I> the type of the events that enter it
 */
public final class Pipeline<I> implements AutoCloseable {
    private final Dispatcher dispatcher;
    private final List<KeyedExecutor> ownExecutors;

    private Pipeline(Dispatcher dispatcher, List<KeyedExecutor> ownExecutors) {
        this.dispatcher = dispatcher;
        this.ownExecutors = ownExecutors;
    }

    /** Returns a builder with no stages yet. */
    public static <I> Builder<I, I> builder(KeyedExecutor executor) {
        return new Builder<>(requireNonNull(executor, "executor"), List.of(), null);
    }

    /**
     * Queues an event for the first stage if there is room, and returns whether there was. It does not wait for room.
     *
     * @throws IllegalStateException if this is closed
     */
    public boolean offer(I event) {
        return enter(event, IfFull.REFUSE) == Entry.QUEUED;
    }

    /**
     * Queues an event for the first stage, and waits for room unless that stage sheds. If handlers of several pipelines
     * would wait for each other in a cycle, the event enters the full queue instead.
     *
     * @throws IllegalStateException if this is closed, before the call or while it waits, or if one of its own handlers
     *     would have to wait
     */
    public void put(I event) throws InterruptedException {
        IfFull ifFull = IfFull.REFUSE;
        while (enter(event, ifFull) == Entry.FULL) {
            ifFull = dispatcher.awaitRoom() ? IfFull.REFUSE : IfFull.ENTER;
        }
    }

    /**
     * Refuses further events, waits until all that it has accepted have passed through every stage, and ends the
     * blocking stages' threads. It leaves the executor running. An interrupt does not stop it, and is kept.
     *
     * @throws IllegalStateException if one of its own handlers calls it, or another that this pipeline cannot finish
     *     without
     */
    @Override
    public void close() {
        dispatcher.drain(Deadline.NEVER);
        ownExecutors.forEach(KeyedExecutor::close);
    }

    /**
     * Does {@link #close()}, but gives up when the time is over. It then interrupts the blocking stages, whose threads
     * end when their handlers do, and starts no more batches. The events that are still queued, and those that running
     * batches emit, go to the {@linkplain Builder#onFailure(BiConsumer) failure handler} with a
     * {@link java.util.concurrent.CancellationException}. A later close waits only for the batches that still run.
     *
     * <p>A caller that runs batches itself, as a worker of the executor does, looks at the time between them.
     *
     * @param timeout how long to wait; zero or less means not at all
     * @return true if no event is left in the pipeline, and false if it gave up
     * @throws IllegalStateException as {@link #close()} does
     */
    public boolean close(Duration timeout) {
        Deadline deadline = Deadline.after(requireNonNull(timeout, "timeout"));
        if (!dispatcher.drain(deadline)) {
            dispatcher.abandon(() -> ownExecutors.forEach(KeyedExecutor::shutdownNow));
            return false;
        }
        ownExecutors.forEach(KeyedExecutor::shutdown);
        for (KeyedExecutor executor : ownExecutors) {
            Blocking.uninterruptibly(() -> executor.awaitTermination(deadline.nanosLeft(), NANOSECONDS));
        }
        return true;
    }

    /** Queues an event that can neither wait nor be refused. */
    void force(I event) {
        if (dispatcher.enter(event, IfFull.ENTER) == Entry.CLOSED) {
            dispatcher.entrance().report(List.of(event), closed());
        }
    }

    private Entry enter(I event, IfFull ifFull) {
        Entry entry = dispatcher.enter(requireNonNull(event, "event"), ifFull);
        if (entry == Entry.CLOSED) {
            throw closed();
        }
        return entry;
    }

    private static IllegalStateException closed() {
        return new IllegalStateException("the pipeline is closed");
    }

    /**
     * The stages of a pipeline so far. It is immutable: each method returns a new builder.
     *
     * @param <I> the type of the events that enter the pipeline
     * @param <O> the type of the events that its last stage so far emits
     */
    public static final class Builder<I, O> {
        private final KeyedExecutor executor;
        private final List<Step> steps;
        private final @Nullable BiConsumer<List<?>, Throwable> onFailure;

        private record Step(Stage stage, Stage.Handler<Object, Object> handler) {}

        private Builder(KeyedExecutor executor, List<Step> steps, @Nullable BiConsumer<List<?>, Throwable> onFailure) {
            this.executor = executor;
            this.steps = steps;
            this.onFailure = onFailure;
        }

        /**
         * Sets what is called with the batch and the exception when any stage's handler throws. By default an
         * {@code Error} goes to the thread's uncaught-exception handler, and the rest to the {@code System.Logger}
         * named {@code io.mdt}.
         */
        public Builder<I, O> onFailure(BiConsumer<List<?>, Throwable> handler) {
            return new Builder<>(executor, steps, requireNonNull(handler, "handler"));
        }

        /** Adds a stage that emits events of type {@code N}. */
        @SuppressWarnings("unchecked") // The handler gets only what the stage before it emits.
        public <N> Builder<I, N> then(Stage stage, Stage.Handler<O, N> handler) {
            requireNonNull(stage, "stage");
            List<Step> longer = new ArrayList<>(steps);
            longer.add(new Step(stage, (Stage.Handler<Object, Object>) requireNonNull(handler, "handler")));
            return new Builder<>(executor, longer, onFailure);
        }

        /** Adds the last stage, and starts the pipeline. */
        public Pipeline<I> end(Stage stage, Stage.Sink<O> sink) {
            requireNonNull(sink, "sink");
            return then(stage, (batch, emit) -> sink.handle(batch)).start();
        }

        private Pipeline<I> start() {
            List<KeyedExecutor> ownExecutors = new ArrayList<>();
            try {
                return new Pipeline<>(new Dispatcher(makeRunningStages(ownExecutors)), ownExecutors);
            } catch (Throwable failure) {
                // No pipeline is returned, so nobody else could end the threads of the blocking stages that have
                // started.
                ownExecutors.forEach(KeyedExecutor::shutdown);
                throw failure;
            }
        }

        /**
         * Returns the running stages, in order, and adds the executors that it starts for blocking stages to
         * {@code ownExecutors}.
         */
        private List<RunningStage> makeRunningStages(List<KeyedExecutor> ownExecutors) {
            List<RunningStage> runningStages = new ArrayList<>();
            RunningStage next = null;
            for (int index = steps.size() - 1; index >= 0; index--) {
                Stage stage = steps.get(index).stage();
                KeyedExecutor workers = executor;
                if (stage.threads != Stage.NO_THREADS) {
                    workers = executorFor(stage);
                    ownExecutors.add(workers);
                }
                Callbacks callbacks = new Callbacks(stage, steps.get(index).handler(), onFailure);
                next = new RunningStage(stage, callbacks, workers, next);
                runningStages.add(0, next);
            }
            return runningStages;
        }

        private KeyedExecutor executorFor(Stage blocking) {
            return KeyedExecutor.builder()
                    .workers(blocking.serial ? 1 : blocking.threads)
                    .balancing(Balancing.SHARED_QUEUE)
                    .threadFactory(
                            StageHosts.of(executor).threadFactoryOr(WorkerThreads.named("mdt-stage-" + blocking.name)))
                    .build();
        }
    }
}
