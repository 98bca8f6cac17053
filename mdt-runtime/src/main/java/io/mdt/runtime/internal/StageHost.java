package io.mdt.runtime.internal;

import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** What stages need of a keyed executor, beyond its public methods. {@link StageHosts} finds an executor's one instance. */
public interface StageHost {
    /** A task that must know if it will never run. */
    interface DroppableTask extends Runnable {
        /** Says that {@code shutdownNow} has taken it out of the executor. It must neither block nor throw. */
        void dropped();
    }

    /**
     * Runs the task, after those of its key if it has one. It passes a capacity at which other submissions would wait.
     *
     * @throws java.util.concurrent.RejectedExecutionException if the executor is shut down, or is full and rejects
     */
    void submitWithoutWaiting(@Nullable Object key, DroppableTask task);

    /** Shows the calling worker all workers' weak updates to the objects that the executor merges. It never throws. */
    void mergeAllAndPull();

    /** Returns the thread factory that the user gave to the executor, or else {@code fallback}. */
    ThreadFactory threadFactoryOr(ThreadFactory fallback);
}
