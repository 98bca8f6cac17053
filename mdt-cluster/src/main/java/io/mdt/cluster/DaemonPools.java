package io.mdt.cluster;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.mdt.core.internal.Daemons;
import java.util.concurrent.ScheduledThreadPoolExecutor;

/** Makes a cluster's thread pools. Their threads keep no JVM alive, and end when they have been idle for a while. */
final class DaemonPools {
    private static final int IDLE_SECONDS = 10;

    private DaemonPools() {}

    /** Returns a pool of at most {@code threads} threads, whose queue has no bound. */
    static ScheduledThreadPoolExecutor create(String name, int threads) {
        ScheduledThreadPoolExecutor pool = new ScheduledThreadPoolExecutor(threads, Daemons.named(name));
        pool.setRemoveOnCancelPolicy(true);
        pool.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
        pool.setKeepAliveTime(IDLE_SECONDS, SECONDS);
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }
}
