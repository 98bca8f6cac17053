package io.mdt.runtime.keyed;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Tasks that were submitted to a lane and not yet sorted by key: a stack that is taken whole and reversed. Unlike a
 * general queue it closes atomically, so that no submission falls between being accepted and being rejected.
 */
final class Inbox {
    /** The top has a cache line of empty slots on each side. */
    private static final int TOP = 16;

    private static final Task CLOSED = new Task(null, 0, TaskOptions.DEFAULT, () -> {});

    private final AtomicReferenceArray<@Nullable Task> padded = new AtomicReferenceArray<>(2 * TOP + 1);

    /** Adds a task unless this is closed, and returns whether it did. Lock-free. */
    boolean offer(Task task) {
        Task top;
        do {
            top = padded.get(TOP);
            if (top == CLOSED) {
                return false;
            }
            task.next = top;
        } while (!padded.compareAndSet(TOP, top, task));
        return true;
    }

    boolean isEmpty() {
        Task top = padded.get(TOP);
        return top == null || top == CLOSED;
    }

    boolean isClosed() {
        return padded.get(TOP) == CLOSED;
    }

    /** Removes all tasks, and returns the oldest, which links to the rest. The lane's lock is held. */
    @Nullable
    Task takeAll() {
        return isEmpty() ? null : reversed(padded.getAndSet(TOP, null));
    }

    /** Does the same, and refuses all further tasks. */
    @Nullable
    Task close() {
        return isClosed() ? null : reversed(padded.getAndSet(TOP, CLOSED));
    }

    private static @Nullable Task reversed(@Nullable Task newest) {
        Task oldest = null;
        for (Task task = newest; task != null; ) {
            Task older = task.next;
            task.next = oldest;
            oldest = task;
            task = older;
        }
        return oldest;
    }
}
