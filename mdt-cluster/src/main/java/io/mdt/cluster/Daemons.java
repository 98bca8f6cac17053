package io.mdt.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;

/** Makes a cluster's threads. They keep no JVM alive, and end when they have been idle for a while. */
final class Daemons {
    private static final int IDLE_SECONDS = 10;

    private Daemons() {}

    static ThreadFactory named(String name) {
        return body -> {
            Thread thread = new Thread(null, body, name, 0, /* inheritThreadLocals= */ false);
            thread.setDaemon(true);
            return thread;
        };
    }

    /** Returns a pool of at most so many threads, whose queue has no bound. */
    static ScheduledThreadPoolExecutor pool(String name, int threads) {
        ScheduledThreadPoolExecutor pool = new ScheduledThreadPoolExecutor(threads, named(name));
        pool.setRemoveOnCancelPolicy(true);
        pool.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
        pool.setKeepAliveTime(IDLE_SECONDS, SECONDS);
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }
}
