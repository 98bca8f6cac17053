package io.mdt.runtime.keyed;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.Handles;
import io.mdt.runtime.keyed.TaskOptions.Priority;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The unfinished tasks of one key. While there are any, it is at all times in one run queue or with one worker, which is
 * what keeps its tasks from overlapping.
 *
 * <p>A worker that has run the last of them away from home need not take the home lane's lock to say so. It
 * <em>abandons</em> the key, and whoever next holds that lock and needs the key <em>reclaims</em> it.
 */
final class KeyQueue {
    private static final VarHandle ABSENCE = Handles.field(MethodHandles.lookup(), "absence", int.class);

    // The values of absence.
    private static final int MUST_RETURN = 0;
    private static final int MAY_BE_ABANDONED = 1;
    private static final int ABANDONED = 2;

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
    /** If set, each new task must reclaim or recall it, and keep {@link #listAway} up. Guarded by the same lock. */
    boolean hasLeftHome;
    /** The list that it belongs in elsewhere. Written under the home lane's lock, and read by the lane it waits in. */
    volatile int listAway;
    /** The worker whose views hold all of this key's weak updates, if one does. Only its current worker touches it. */
    int lastWorker;

    /**
     * How many of its first tasks are set aside for a batch. Written under the home lane's lock by whoever holds the
     * key, so a later holder may read it, and those tasks, without.
     */
    int reserved;
    /**
     * Abandoning races with a new task's arrival, so both are atomic. That also orders the last task before it. At home
     * the value means nothing, since the home's worker never abandons.
     */
    private volatile int absence;

    // The tasks. Guarded by the home lane's lock, except for reads of the reserved ones.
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

    /** Prepares it to wait and run elsewhere, with its batch reserved. The home lane's lock is held. */
    void leaveHome(int list) {
        hasLeftHome = true;
        listAway = list;
        absence = reserved == size ? MAY_BE_ABANDONED : MUST_RETURN;
    }

    /** Lets go of it after a batch away from home, unless it has further tasks. Returns whether it did. */
    boolean tryAbandon() {
        return ABSENCE.compareAndSet(this, MAY_BE_ABANDONED, ABANDONED);
    }

    /** Takes it if it is abandoned, and else keeps it from being abandoned. The home lane's lock is held. */
    boolean reclaimOrRecall() {
        return absence != MUST_RETURN && (int) ABSENCE.getAndSet(this, MUST_RETURN) == ABANDONED;
    }

    /** A batch stays in the queue while it runs, so that {@code shutdownNow} finds its tasks. The key must have more. */
    void removeReserved() {
        for (; reserved > 0; reserved--) {
            Task task = first();
            first = task.next;
            // A dead task in the old generation would otherwise drag all later ones there.
            task.next = null;
            count(task, -1);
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

    /** Returns the weight of up to this many of its tasks, taking each as average. */
    long weightOf(int tasks) {
        return size <= tasks ? weight : weight / size * tasks;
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
