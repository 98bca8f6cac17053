package io.mdt.runtime.keyed;

import static java.util.Objects.requireNonNull;

import io.mdt.runtime.keyed.TaskOptions.Priority;
import org.jspecify.annotations.Nullable;

/**
 * The unfinished tasks of one key. It exists only while there are any, and is then at all times in one run queue or
 * with one worker, which is what keeps its tasks from overlapping.
 */
final class KeyQueue {
    final Lane home;
    final @Nullable Object key;
    final int hash;

    /** The next key in its bucket of the home lane's table. Guarded by that lane's lock. */
    @Nullable
    KeyQueue nextInBucket;

    /** Its place in a run queue. Guarded by the lock of that queue's lane. */
    @Nullable
    KeyQueue previous, next;

    int list;
    long arrival;

    /** Whether it is in the home lane's run queue. Guarded by that lane's lock. */
    boolean waitsAtHome;
    /** Whether {@link #listAway} is kept up, which a key that stays at home is spared. Guarded by the same lock. */
    boolean hasLeftHome;
    /** The list that it belongs in elsewhere. Written under the home lane's lock, and read by the lane it waits in. */
    volatile int listAway;
    /** The worker whose views hold all of this key's weak updates, if one does. Only its current worker touches it. */
    int lastWorker;

    // The tasks. Guarded by the home lane's lock.
    private @Nullable Task first;
    private @Nullable Task last;
    private int size;
    private int highTasks;
    private int lowTasks;
    private long weight;

    KeyQueue(Lane home, @Nullable Object key, int hash) {
        this.home = home;
        this.key = key;
        this.hash = hash;
        this.lastWorker = home.owner;
    }

    void add(Task task) {
        if (last == null) {
            first = task;
        } else {
            last.next = task;
        }
        last = task;
        count(task, 1);
    }

    /** A batch stays in the queue while it runs, so that {@code shutdownNow} finds its tasks. */
    void removeFirst(int count) {
        for (int removed = 0; removed < count; removed++) {
            Task task = first();
            first = task.next;
            // A dead task in the old generation would otherwise drag all later ones there.
            task.next = null;
            count(task, -1);
        }
        if (first == null) {
            last = null;
        }
    }

    Task first() {
        return requireNonNull(first);
    }

    int size() {
        return size;
    }

    long weight() {
        return weight;
    }

    Priority priority() {
        if (highTasks > 0) {
            return Priority.HIGH;
        }
        return lowTasks == size ? Priority.LOW : Priority.NORMAL;
    }

    private void count(Task task, int sign) {
        size += sign;
        weight += (long) sign * task.weight;
        if (task.options.priority == Priority.HIGH) {
            highTasks += sign;
        } else if (task.options.priority == Priority.LOW) {
            lowTasks += sign;
        }
    }
}
