package io.mdt.runtime.keyed;

import io.mdt.core.internal.Handles;
import io.mdt.runtime.internal.Padded;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Tasks that were submitted to a lane and not yet sorted by key: a stack that is taken whole. Unlike a
 * general queue it closes atomically, so that no submission falls between being accepted and being rejected.
 */
class Inbox extends Padded {
    private static final VarHandle TOP = Handles.field(MethodHandles.lookup(), "top", Task.class);

    private static final Task CLOSED = new Task(null, 0, TaskOptions.DEFAULT, () -> {});

    /** The lane's only worker, once it runs. Only that thread needs to find itself here, so access is plain. */
    @Nullable
    Thread ownerThread;

    /** The newest task. Changed by atomic instructions, which publish the tasks. */
    private volatile @Nullable Task top;

    private Inbox() {}

    /** Returns an inbox with a cache line to itself. */
    static Inbox create() {
        return new PaddedBehind();
    }

    private static final class PaddedBehind extends Inbox {
        @SuppressWarnings("UnusedVariable")
        long after1, after2, after3, after4, after5, after6, after7, after8;
    }

    /** Adds a task unless this is closed, and returns whether it did. Lock-free. */
    boolean offer(Task task) {
        Task newest;
        do {
            newest = top;
            if (newest == CLOSED) {
                return false;
            }
            task.next = newest;
        } while (!TOP.compareAndSet(this, newest, task));
        return true;
    }

    boolean isEmpty() {
        Task newest = top;
        return newest == null || newest == CLOSED;
    }

    boolean isClosed() {
        return top == CLOSED;
    }

    /** Removes all tasks, and returns the newest, which links to the rest. The lane's lock is held. */
    @Nullable
    Task takeAll() {
        return isEmpty() ? null : (Task) TOP.getAndSet(this, (Task) null);
    }

    /** Does the same, and refuses all further tasks. */
    @Nullable
    Task close() {
        return isClosed() ? null : (Task) TOP.getAndSet(this, CLOSED);
    }
}
