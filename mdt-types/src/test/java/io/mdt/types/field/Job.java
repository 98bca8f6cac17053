package io.mdt.types.field;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Work on a new daemon thread, which ends with the work. Unlike a {@code Worker}, it is never awaited without a
 * deadline, so work that hangs fails one test, with the stack of the thread that hangs.
 */
final class Job<T> {
    static final String PATIENCE_PROPERTY = "patience.seconds";

    /** Not a speed limit: it only turns a hang into a failure. */
    static final Duration PATIENCE = Duration.ofSeconds(Long.getLong(PATIENCE_PROPERTY, 30));

    private static final Set<Thread.State> PARKED = Set.of(Thread.State.WAITING, Thread.State.TIMED_WAITING);

    private final FutureTask<T> result;
    private final Thread thread;

    private Job(ThreadFactory threads, String name, Callable<T> work) {
        result = new FutureTask<>(work);
        thread = threads.newThread(result);
        thread.setName(name);
        thread.setDaemon(true);
    }

    static <T> Job<T> call(ThreadFactory threads, String name, Callable<T> work) {
        Job<T> job = new Job<>(threads, name, work);
        job.thread.start();
        return job;
    }

    static <T> Job<T> call(String name, Callable<T> work) {
        return call(Thread::new, name, work);
    }

    static Job<?> run(ThreadFactory threads, String name, Runnable work) {
        return call(threads, name, Executors.callable(work));
    }

    static Job<?> run(String name, Runnable work) {
        return run(Thread::new, name, work);
    }

    /** Waits for what no latch announces. */
    static void await(String what, BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - start > PATIENCE.toNanos()) {
                throw new AssertionError("waited in vain until " + what);
            }
            LockSupport.parkNanos(MICROSECONDS.toNanos(100));
        }
    }

    boolean isDone() {
        return result.isDone();
    }

    /** For work that is free either to wait for something that the test holds, or to do without it. */
    void awaitParkedOrDone() {
        await(thread.getName() + " parks or ends", () -> isDone() || PARKED.contains(thread.getState()));
    }

    /** Returns the result once the thread is dead, and fails if the work throws or hangs. */
    T finish() {
        try {
            T value = result.get(PATIENCE.toNanos(), NANOSECONDS);
            thread.join();
            return value;
        } catch (ExecutionException failed) {
            throw new AssertionError(thread.getName() + " threw " + failed.getCause(), failed.getCause());
        } catch (TimeoutException | InterruptedException hangs) {
            AssertionError failure = new AssertionError(thread.getName() + " hangs", hangs);
            Throwable place = new Throwable("where it hangs");
            place.setStackTrace(thread.getStackTrace());
            failure.addSuppressed(place);
            throw failure;
        }
    }
}
