package io.mdt.runtime.keyed;

import io.mdt.runtime.internal.Merging;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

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

    private final Merging merging;
    /** Set by other workers before they let go of a key, so this one sees it before it gets that key. */
    private final AtomicInteger pullRequests = new AtomicInteger();
    /** Only this worker touches it. */
    private int unmergedTasks;

    ViewKeeper(Merging merging) {
        this.merging = merging;
    }

    void beforeBatch(boolean away) {
        // An exchange, so that the pull happens-after the merge of every worker whose request it clears.
        boolean asked = pullRequests.get() != 0 && pullRequests.getAndSet(0) != 0;
        // Tasks should also see what was merged while this worker was idle.
        if (away || asked || unmergedTasks == 0) {
            merging.pull();
        }
    }

    /** Takes the keeper of the key's home worker, or null if the key is at home. */
    void afterBatch(int tasks, @Nullable ViewKeeper home) {
        if (merging.isEmpty()) {
            return;
        }
        unmergedTasks += Math.min(tasks, TASKS_PER_MERGE);
        if (home != null) {
            merge();
            home.pullRequests.set(1);
        } else if (unmergedTasks >= TASKS_PER_MERGE) {
            merge();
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
