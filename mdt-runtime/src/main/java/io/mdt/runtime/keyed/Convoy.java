package io.mdt.runtime.keyed;

import io.mdt.core.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The first tasks of a {@link Bypass}, which the lane's owner runs without taking its lock in between.
 *
 * <p>The tasks stay in the chain, and the owner only counts those that it starts. Whoever holds the lock and would touch
 * them <em>halts</em> the convoy first. That stops the count, which then says which of them ran. So a task that blocks
 * holds up no key but its own.
 */
final class Convoy {
    static final int MOST_TASKS = 256;

    private static final VarHandle STARTED = Handles.field(MethodHandles.lookup(), "started", int.class);

    /** When the owner should leave the rest of it, by {@link System#nanoTime}. */
    final long deadline;

    private final int size;
    /** The task to start next. Only the owner touches it. */
    private @Nullable Task next;
    /** Only the owner touches it. */
    @Nullable
    Task lastStarted;

    /** Its complement once it is halted. Each start is atomic, and so shows a halter that the earlier tasks are done. */
    private volatile int started;
    /** The key that the owner holds after a halt. Guarded by the lane's lock. */
    @Nullable
    KeyQueue held;

    /** The lane's lock is held. */
    Convoy(Task first, int chainLength, long deadline) {
        this.deadline = deadline;
        this.next = first;
        this.size = Math.min(chainLength, MOST_TASKS);
    }

    /** Returns the task that is to start next, if any. For the owner. */
    @Nullable
    Task next() {
        return next;
    }

    /** Returns the body of the next task, or null if none may run. For the owner. */
    @Nullable
    Runnable tryStartNext() {
        Task task = next;
        int index = started;
        if (task == null || index < 0) {
            return null;
        }
        // Others write these fields only after a halt. If the count still moves, none has, and the reads were no race.
        Runnable body = task.peek();
        next = index + 1 < size ? task.next : null;
        if (!STARTED.compareAndSet(this, index, index + 1)) {
            return null;
        }
        task.forgetBody();
        lastStarted = task;
        return body;
    }

    /** Lets no more tasks start, and returns how many have. It is called once, with the lane's lock held. */
    int halt() {
        return (int) STARTED.getAndBitwiseXor(this, -1);
    }

    boolean isHalted() {
        return started < 0;
    }

    int started() {
        int count = started;
        return count < 0 ? ~count : count;
    }
}
