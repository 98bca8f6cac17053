package io.mdt.runtime.keyed;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadFactory;

/** Lets an actor be an executor's worker, since starting a thread for each sample would be too slow. */
final class ActorAsWorker implements ThreadFactory {
    private static final Thread NEVER_STARTS = new Thread() {
        @Override
        public synchronized void start() {}
    };

    private final List<Runnable> loops = new ArrayList<>();

    KeyedExecutor newExecutor() {
        return newExecutor(1, Balancing.PINNED);
    }

    /** Its batches are of one task. Workers have no timed sleep that would make up for a lost wake-up. */
    KeyedExecutor newExecutor(int workers, Balancing balancing) {
        return KeyedExecutor.builder()
                .workers(workers)
                .balancing(balancing)
                .batchSize(1)
                .threadFactory(this)
                .build();
    }

    @Override
    public Thread newThread(Runnable loop) {
        loops.add(loop);
        return NEVER_STARTS;
    }

    /** Runs the worker's loop, until the executor is shut down and has no tasks left. */
    void work() {
        work(0);
    }

    void work(int worker) {
        loops.get(worker).run();
    }
}
