package io.mdt.runtime.keyed;

import java.util.concurrent.ThreadFactory;

/** Lets an actor be an executor's only worker, since starting a thread for each sample would be too slow. */
final class ActorAsWorker implements ThreadFactory {
    private static final Thread NEVER_STARTS = new Thread() {
        @Override
        public synchronized void start() {}
    };

    private Runnable loop;

    /** Its keys are pinned, so the worker has no timed sleep that would make up for a lost wake-up. */
    KeyedExecutor newExecutor() {
        return KeyedExecutor.builder()
                .workers(1)
                .balancing(Balancing.PINNED)
                .threadFactory(this)
                .build();
    }

    @Override
    public Thread newThread(Runnable loop) {
        this.loop = loop;
        return NEVER_STARTS;
    }

    /** Runs the worker's loop, until the executor is shut down and has no tasks left. */
    void work() {
        loop.run();
    }
}
