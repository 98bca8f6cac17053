package io.mdt.runtime.keyed;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicLongArray;

/** Runs one worker's batches, and times a sample of their tasks. */
final class TaskRunner {
    /** A prime, so that no regular pattern of kinds escapes the samples. */
    private static final int TASKS_PER_SAMPLE = 31;

    private static final int READ_AHEAD = 16;
    private static final int TASKS_PER_CLOCK_READ = 32;

    // Indexes into the counts, which have a cache line of padding on each side.
    private static final int COMPLETED = 8;
    private static final int LEFT_IN_BATCH = 9;
    private static final int STEALS = 10;
    private static final int CALLS_SEEN = 11;
    private static final int LENGTH = 20;

    private final Scheduler scheduler;
    /** Only the worker writes them. Statistics need no order, so access is opaque. */
    private final AtomicLongArray counts = new AtomicLongArray(LENGTH);

    TaskRunner(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /** It stops at a task that {@code shutdownNow} has taken, since the later ones must be handed back too. */
    void run(Batch batch) {
        Task task = requireNonNull(batch.key).first();
        for (int left = batch.size - 1; left >= 0; left--) {
            if ((batch.size - 1 - left) % READ_AHEAD == 0 && left > 0) {
                readAhead(requireNonNull(task), Math.min(left + 1, READ_AHEAD));
            }
            Runnable body = requireNonNull(task).claim();
            counts.setOpaque(LEFT_IN_BATCH, body == null ? 0 : left);
            if (body == null) {
                return;
            }
            runAndCount(body, task.kind);
            // The link behind the last task is not read: a thread that sorts the inbox may be writing it.
            task = left > 0 ? task.next : null;
        }
    }

    /** Returns how many tasks ran. It stops early for one that should not wait, or if they turn out slow. */
    int run(Convoy convoy, Lookout lookout) {
        int ran = 0;
        for (Task task = convoy.next(); task != null && scheduler.costs.isBrief(task.kind); task = convoy.next()) {
            Runnable body = lookout.needsAttention() ? null : convoy.tryStartNext();
            if (body == null) {
                break;
            }
            runAndCount(body, task.kind);
            if (++ran % TASKS_PER_CLOCK_READ == 0 && System.nanoTime() - convoy.deadline >= 0) {
                break;
            }
        }
        return ran;
    }

    /**
     * Brings the next tasks' bodies into the cache. Each claim is a fence, so the cache misses would otherwise come one
     * after another. The count is stored only to keep the compiler from dropping the loads.
     */
    private void readAhead(Task first, int tasks) {
        int calls = 0;
        Task task = first;
        for (int left = tasks - 1; task != null; left--) {
            calls += task.peek() instanceof Call ? 1 : 0;
            task = left > 0 ? task.next : null;
        }
        counts.setOpaque(CALLS_SEEN, calls);
    }

    void countSteals(int keys) {
        counts.setOpaque(STEALS, steals() + keys);
    }

    long completed() {
        return counts.getOpaque(COMPLETED);
    }

    long leftInBatch() {
        return counts.getOpaque(LEFT_IN_BATCH);
    }

    long steals() {
        return counts.getOpaque(STEALS);
    }

    private void runAndCount(Runnable body, int kind) {
        scheduler.admission.release();
        // An interrupt was meant for the last task, unless it is from shutdownNow, which sets its flag first.
        Thread.interrupted();
        if (scheduler.isStopping()) {
            Thread.currentThread().interrupt();
        }
        long completed = completed();
        boolean timed = completed % TASKS_PER_SAMPLE == 0 || !scheduler.costs.isKnown(kind);
        long start = timed ? System.nanoTime() : 0;
        try {
            body.run();
        } catch (Throwable failure) {
            scheduler.report(failure);
        }
        if (timed) {
            scheduler.costs.sampleTask(kind, System.nanoTime() - start);
        }
        counts.setOpaque(COMPLETED, completed + 1);
    }
}
