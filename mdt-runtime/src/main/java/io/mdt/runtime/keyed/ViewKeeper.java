package io.mdt.runtime.keyed;

import io.mdt.runtime.internal.Merging;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Merges and pulls one worker's views, so that each task sees the weak updates of the earlier tasks of its key.
 *
 * <p>A key that stays at home needs neither. A worker that gets a key from another merges every view, since the other
 * may be busy, and pulls. A key that is forgotten while away will next start at home, with no trace of where it was:
 * so after each batch away from home the worker merges, and tells the home worker to pull.
 */
final class ViewKeeper {
    /** Other threads' strong reads would otherwise see nothing for as long as the worker is busy. */
    private static final int TASKS_PER_MERGE = 4096;

    private final int worker;
    private final Merging merging;

    /** Set by other workers before they let go of a key, so this one sees it before it gets that key. */
    private final AtomicBoolean mustPull = new AtomicBoolean();
    /** Only this worker touches it. */
    private int unmergedTasks;

    ViewKeeper(int worker, Merging merging) {
        this.worker = worker;
        this.merging = merging;
    }

    void beforeBatch(KeyQueue key) {
        if (merging.isEmpty()) {
            return;
        }
        boolean moved = key.lastWorker != worker;
        if (moved) {
            key.lastWorker = worker;
            merging.mergeAll();
        }
        pullIfDue(moved);
    }

    /** Takes the place of {@link #beforeBatch} for keys that have never left this worker. */
    void beforeBatchAtHome() {
        if (!merging.isEmpty()) {
            pullIfDue(false);
        }
    }

    private void pullIfDue(boolean keyMoved) {
        // An exchange, so that the pull happens-after the merge of every worker whose request it clears.
        boolean asked = mustPull.get() && mustPull.getAndSet(false);
        // Tasks should also see what was merged while this worker was idle.
        if (keyMoved || asked || unmergedTasks == 0) {
            merging.pull();
        }
    }

    void afterBatch(int tasks) {
        if (merging.isEmpty()) {
            return;
        }
        unmergedTasks += Math.min(tasks, TASKS_PER_MERGE);
        if (unmergedTasks >= TASKS_PER_MERGE) {
            merge();
        }
    }

    /** Follows {@link #afterBatch} for a key whose home is with {@code home}. */
    void afterBatchAway(ViewKeeper home) {
        if (!merging.isEmpty()) {
            merge();
            home.mustPull.set(true);
        }
    }

    /** Leaves nothing pending. */
    void merge() {
        if (unmergedTasks > 0) {
            unmergedTasks = 0;
            merging.merge();
        }
    }
}
