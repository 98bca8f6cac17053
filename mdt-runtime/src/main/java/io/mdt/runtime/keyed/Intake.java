package io.mdt.runtime.keyed;

import io.mdt.runtime.keyed.TaskOptions.Priority;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The tasks that were just taken from an inbox, oldest first, and the keys among them that need queues. A lane reuses one,
 * under its lock.
 *
 * <p>A key needs a queue for a task that is not brief or not of normal priority, and for more than a batch of tasks in a row. Keys are told
 * apart by a part of their hash codes, since a false match only gives a queue to a key that could do without.
 */
final class Intake {
    private static final int HASH_MASK = (1 << 14) - 1;

    private final Costs costs;
    private final int batchLimit;
    private final BitSet needQueues = new BitSet();

    @Nullable
    Task oldest, newest;

    int size;

    // The row of tasks with one hash code that the last intake ended with.
    private int lastRowHash;
    private long lastRow;

    Intake(Costs costs, int batchLimit) {
        this.costs = costs;
        this.batchLimit = batchLimit;
    }

    /** It makes copies, since a submitter's tasks for all lanes lie side by side, and writes would fight over them. */
    void load(Task top) {
        Task last = new Task(top, null);
        Task first = last;
        int tasks = 1;
        int row = 1;
        int newestRow = 1;
        inspect(top, row);
        for (Task task = top.next; task != null; task = task.next) {
            row = task.hash == first.hash ? row + 1 : 1;
            inspect(task, row);
            first = new Task(task, first);
            tasks++;
            newestRow = row == tasks ? row : newestRow;
        }
        long oldestRow = first.hash == lastRowHash ? lastRow + row : row;
        inspect(first, oldestRow);
        lastRowHash = last.hash;
        lastRow = row == tasks ? oldestRow : newestRow;
        oldest = first;
        newest = last;
        size = tasks;
    }

    private void inspect(Task task, long row) {
        if (row > batchLimit || task.options.priority != Priority.NORMAL || !costs.isBrief(task.kind)) {
            needQueues.set(task.hash & HASH_MASK);
        }
    }

    boolean anyKeyNeedsQueue() {
        return !needQueues.isEmpty();
    }

    boolean keyNeedsQueue(Task task) {
        return needQueues.get(task.hash & HASH_MASK);
    }

    void clear() {
        oldest = null;
        newest = null;
        size = 0;
        needQueues.clear();
    }
}
