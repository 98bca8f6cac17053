package io.mdt.runtime.internal;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link StageHost} of a keyed executor or of one of its workers, so that no public method of the executor
 * has to expose it.
 */
public final class StageHosts {
    private static final ThreadLocal<@Nullable StageHost> OF_WORKER = new ThreadLocal<>();

    /** Written when the executor's class is initialized, and so before there is an executor to ask about. */
    private static volatile @Nullable Function<Executor, StageHost> lookup;

    private StageHosts() {}

    /** Sets how to get the host of an executor. The executor's class calls it when it is initialized. */
    public static void setLookup(Function<Executor, StageHost> hostOfExecutor) {
        lookup = hostOfExecutor;
    }

    /** Returns the host of a keyed executor. */
    public static StageHost of(Executor executor) {
        return requireNonNull(lookup).apply(executor);
    }

    /** Returns the host that the calling thread works for, or null if it is no keyed executor's worker. */
    public static @Nullable StageHost ofCaller() {
        return OF_WORKER.get();
    }

    /** Runs a worker's loop, during which the calling thread works for {@code host}. */
    public static void workFor(StageHost host, Runnable loop) {
        OF_WORKER.set(host);
        try {
            loop.run();
        } finally {
            OF_WORKER.remove();
        }
    }
}
