package io.mdt.runtime.ordered;

import static org.awaitility.Awaitility.await;

import io.mdt.runtime.internal.Sleeper;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import org.awaitility.core.ConditionFactory;

/** Makes a scheduler's threads, and lets a test watch them. */
final class WorkerThreads implements ThreadFactory {
    static final ConditionFactory SOON =
            await().pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(1)).atMost(Duration.ofMinutes(1));

    private final List<Thread> threads = new CopyOnWriteArrayList<>();

    @Override
    public Thread newThread(Runnable body) {
        Thread thread = new Thread(body);
        threads.add(thread);
        return thread;
    }

    /** Returns whether a thread is parked by the scheduler, rather than by a request. */
    static boolean isAsleep(Thread thread) {
        return LockSupport.getBlocker(thread) instanceof Sleeper;
    }

    Thread get(int number) {
        return threads.get(number);
    }

    List<Thread> all() {
        return threads;
    }

    int numberOfCaller() {
        return threads.indexOf(Thread.currentThread());
    }
}
