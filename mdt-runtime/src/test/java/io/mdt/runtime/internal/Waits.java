package io.mdt.runtime.internal;

import static org.awaitility.Awaitility.await;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;

/** Checks of how a thread waits, for the tests of all packages. */
public final class Waits {
    private static final Duration QUIET = Duration.ofMillis(250);

    private Waits() {}

    /** Returns once the thread has stayed in one wait for a while, which one that polls never does. */
    public static void awaitUnbrokenSleep(Thread thread) {
        long[] waitsBefore = {-1};
        await().pollInterval(QUIET).atMost(Duration.ofMinutes(1)).until(() -> {
            long before = waitsBefore[0];
            waitsBefore[0] = countWaits(thread);
            return before > 0 && before == waitsBefore[0];
        });
    }

    /** Returns how often the thread has begun to wait. */
    @SuppressWarnings("deprecation") // Its successor is newer than JDK 17.
    public static long countWaits(Thread thread) {
        return ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId()).getWaitedCount();
    }

    /** Starts each wait in turn on a pool of one worker, and then the task that ends them, which needs a spare worker. */
    public static void runOnPoolOfOne(List<Callable<?>> waits, Runnable release) throws Exception {
        ForkJoinPool pool = new ForkJoinPool(1);
        try {
            List<Future<?>> ends = new ArrayList<>();
            for (Callable<?> wait : waits) {
                CompletableFuture<Thread> worker = new CompletableFuture<>();
                ends.add(pool.submit(() -> {
                    worker.complete(Thread.currentThread());
                    return wait.call();
                }));
                worker.get();
            }
            pool.execute(release);
            for (Future<?> end : ends) {
                end.get();
            }
        } finally {
            pool.shutdown();
        }
    }
}
