package io.mdt.runtime.internal;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/** A fixed group of threads, each of which runs the same body with its own number. */
public final class WorkerThreads {
    private final List<Thread> threads = new ArrayList<>();

    /** Makes the threads, and starts none. */
    public WorkerThreads(int size, ThreadFactory factory, IntConsumer body) {
        for (int index = 0; index < size; index++) {
            int number = index;
            threads.add(requireNonNull(factory.newThread(() -> body.accept(number)), "threadFactory returned null"));
        }
    }

    /** Returns a factory of threads that keep the JVM alive, and are named by {@code prefix} and a number. */
    public static ThreadFactory named(String prefix) {
        return named(prefix, false);
    }

    /** Returns a factory of threads that are named by {@code prefix} and a number. */
    public static ThreadFactory named(String prefix, boolean daemon) {
        AtomicInteger made = new AtomicInteger();
        return body -> {
            Thread thread = new Thread(body, prefix + "-" + made.getAndIncrement());
            thread.setDaemon(daemon);
            return thread;
        };
    }

    /** Starts the threads. If one fails to start, {@code stop} must make the others end. */
    public void start(Runnable stop) {
        try {
            threads.forEach(Thread::start);
        } catch (Throwable failure) {
            stop.run();
            throw failure;
        }
    }

    /** Returns whether the calling thread is one of these. */
    @SuppressWarnings("ReferenceEquality") // A thread may override equals.
    public boolean includesCaller() {
        for (Thread thread : threads) {
            if (thread == Thread.currentThread()) {
                return true;
            }
        }
        return false;
    }

    /** Interrupts every thread. */
    public void interrupt() {
        threads.forEach(Thread::interrupt);
    }

    /** Returns whether no thread is alive. */
    public boolean hasEnded() {
        return threads.stream().noneMatch(Thread::isAlive);
    }

    /** Waits up to {@code nanos} for all threads to end, and returns whether they have. */
    public boolean join(long nanos) throws InterruptedException {
        long start = System.nanoTime();
        for (Thread thread : threads) {
            NANOSECONDS.timedJoin(thread, Math.max(0, nanos) - (System.nanoTime() - start));
        }
        return hasEnded();
    }

    /** Waits for all threads to end. An interrupt runs {@code onInterrupt}, and is kept for later. */
    public void joinUninterruptibly(Runnable onInterrupt) {
        Blocking.uninterruptibly(() -> {
            try {
                while (!hasEnded()) {
                    Blocking.managed(() -> join(Long.MAX_VALUE));
                }
            } catch (InterruptedException interrupt) {
                onInterrupt.run();
                throw interrupt;
            }
        });
    }
}
