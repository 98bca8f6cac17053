package io.mdt.runtime.keyed;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The tasks of one key that a worker has reserved. Each worker has one, which only it fills and runs. */
final class Batch {
    /** A prime, so that no regular pattern of kinds escapes the samples. */
    private static final int TASKS_PER_SAMPLE = 31;
    /** A task that is expected to be so slow, or follows one that was, is timed. That costs little and keeps the clock going. */
    private static final int SLOW_NANOS = 5_000;

    // Other threads read these two, for statistics.
    final AtomicLong unstarted = new AtomicLong();
    final AtomicLong ended = new AtomicLong();
    int started;
    /** Null while the worker holds no key. */
    @Nullable
    KeyQueue key;
    /** The last task that started, if its stage was still in flight. */
    @Nullable
    Call<?> inFlight;

    private KeyQueue.@Nullable Task next;
    private int tasksUntilSample;

    /** The tasks were reserved under the lock of the key's home, so the links between them are visible. */
    void fill(@Nullable KeyQueue held, int tasks) {
        key = held;
        next = held == null ? null : held.first;
        inFlight = null;
        started = 0;
        unstarted.lazySet(tasks);
    }

    /** Runs the tasks, up to one whose stage is in flight or that {@code shutdownNow} has taken. */
    void run(Scheduler scheduler) {
        while (next != null && inFlight == null) {
            Runnable body = next.getAndSet(null);
            if (body == null) {
                return;
            }
            started++;
            boolean timed = --tasksUntilSample <= 0 || next.weight > SLOW_NANOS;
            unstarted.lazySet(unstarted.get() - 1);
            // The link behind the last task is not read: a submitter may be writing it.
            next = unstarted.get() > 0 ? requireNonNull(next.next) : null;
            scheduler.admission.leave();
            runOne(body, timed, scheduler);
        }
    }

    private void runOne(Runnable body, boolean timed, Scheduler scheduler) {
        // An interrupt was meant for the last task, unless it is from shutdownNow, which sets its flag first.
        Thread.interrupted();
        if (scheduler.stopping) {
            Thread.currentThread().interrupt();
        }
        int kind = timed ? Timings.kindOf(body) : 0;
        long start = timed ? System.nanoTime() : 0;
        try {
            body.run();
        } catch (Throwable failure) {
            scheduler.onFailure.accept(failure);
        }
        inFlight = body instanceof Call<?> call && call.isInFlight() ? call : null;
        ended.lazySet(ended.get() + 1);
        if (timed) {
            long end = System.nanoTime();
            tasksUntilSample = end - start > SLOW_NANOS ? 1 : TASKS_PER_SAMPLE;
            scheduler.timings.sample(kind, start, end);
        }
    }
}
