package io.mdt.runtime.stage;

import static io.mdt.core.internal.Arguments.requirePositive;
import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The settings of one stage of a {@link Pipeline}. They are immutable, and each number must be positive. */
public final class Stage {
    /** The value of {@link #threads} for a stage that runs on the pipeline's executor. */
    static final int NO_THREADS = 0;

    private static final int DEFAULT_CAPACITY = 1024;
    private static final int DEFAULT_MAX_BATCH = 64;

    final String name;
    final boolean serial;
    final int threads;
    final int capacity;
    final int maxBatch;
    final @Nullable Consumer<Object> onShed;

    /**
     * What a stage does with its events.
     *
     * @param <I> the type of the events that it takes
     * @param <O> the type of the events that it emits
     */
    @FunctionalInterface
    public interface Handler<I, O> {
        /**
         * Handles an immutable batch, which is never empty. What it gives to {@code emit}, any number of events, goes
         * to the next stage when it returns or throws. Until then any thread may call {@code emit}; afterwards it
         * throws {@link IllegalStateException}.
         */
        void handle(List<I> batch, Consumer<O> emit) throws Exception;
    }

    /**
     * What the last stage does with its events.
     *
     * @param <I> the type of the events
     */
    @FunctionalInterface
    public interface Sink<I> {
        /** Handles an immutable batch, which is never empty. */
        void handle(List<I> batch) throws Exception;
    }

    private Stage(
            String name, boolean serial, int threads, int capacity, int maxBatch, @Nullable Consumer<Object> onShed) {
        this.name = requireNonNull(name, "name");
        this.serial = serial;
        this.threads = threads;
        this.capacity = capacity;
        this.maxBatch = maxBatch;
        this.onShed = onShed;
    }

    /** Returns a stage that handles one batch at a time, in order. Each batch happens-before the next. */
    public static Stage serial(String name) {
        return new Stage(name, true, NO_THREADS, DEFAULT_CAPACITY, DEFAULT_MAX_BATCH, null);
    }

    /** Returns a stage that handles several batches at once, whose results may pass each other. */
    public static Stage parallel(String name) {
        return new Stage(name, false, NO_THREADS, DEFAULT_CAPACITY, DEFAULT_MAX_BATCH, null);
    }

    /**
     * Returns this stage with a limit on the events in its queue, in place of 1,024. The stage before it takes no more
     * events than there is room for, so the limit is passed only by a handler that emits more than it takes.
     */
    public Stage capacity(int capacity) {
        return new Stage(name, serial, threads, requirePositive(capacity, "capacity"), maxBatch, onShed);
    }

    /** Returns this stage with a limit on its batches, in place of 64. Below that, a batch is a share of what waits. */
    public Stage maxBatch(int maxBatch) {
        return new Stage(name, serial, threads, capacity, requirePositive(maxBatch, "maxBatch"), onShed);
    }

    /**
     * Returns this stage on threads of its own, for a handler that blocks. A serial stage uses only one. They come
     * from the executor's thread factory, and the executor does not merge their views.
     */
    public Stage blocking(int threads) {
        return new Stage(name, serial, requirePositive(threads, "threads"), capacity, maxBatch, onShed);
    }

    /**
     * Returns this stage with a queue that holds nobody back. An event that finds it full goes to {@code onShed}
     * instead, on the thread that brought it.
     */
    public Stage shedding(Consumer<Object> onShed) {
        return new Stage(name, serial, threads, capacity, maxBatch, requireNonNull(onShed, "onShed"));
    }

    /** Returns the name. */
    @Override
    public String toString() {
        return name;
    }
}
