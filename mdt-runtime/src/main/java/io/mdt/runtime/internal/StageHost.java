package io.mdt.runtime.internal;

import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * What stages need of a keyed executor, beyond its public methods. {@link StageHosts} finds an executor's one instance.
 */
public interface StageHost {
    /** A task that must know if it will never run. */
    interface DroppableTask extends Runnable {
        /** Called when {@code shutdownNow} has taken this task out of the executor. It must neither block nor throw. */
        void dropped();
    }

    /**
     * Submits the task, to run after those of its key if it has one. Where other submissions would wait for room, this
     * one exceeds the executor's capacity instead.
     *
     * @throws java.util.concurrent.RejectedExecutionException if the executor is shut down, or is full and rejects
     */
    void submitWithoutWaiting(@Nullable Object key, DroppableTask task);

    /** Shows the calling worker all workers' weak updates to the objects that the executor merges. It never throws. */
    void mergeAllAndPull();

    /** Returns the thread factory that the user gave to the executor, or else {@code fallback}. */
    ThreadFactory threadFactoryOr(ThreadFactory fallback);
}
