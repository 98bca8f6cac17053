package io.mdt.runtime.keyed;

import io.mdt.core.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Keys at the front of a run queue, with one light task each, that the lane's owner runs without taking its lock in
 * between. Their turns would otherwise cost several times what their tasks do.
 *
 * <p>The keys stay in the run queue, and the owner only counts the tasks that it starts. Whoever holds the lock and might
 * touch those keys <em>halts</em> the convoy first. That stops the count, which then says whose turns were taken. So a
 * task that blocks holds up no key but its own. Appending a key, or taking one that is worth moving, touches none.
 */
final class Convoy {
    private static final VarHandle STARTED = Handles.field(MethodHandles.lookup(), "started", int.class);

    final KeyQueue front;
    /** Whether a key that is worth moving waited behind it when it formed. */
    final boolean precedesSpareKey;

    private final Task[] tasks;

    /** Its complement once it is halted. Each start is atomic, and so shows a halter that the earlier tasks are done. */
    private volatile int started;
    /** The key that the owner holds after a halt. Guarded by the lane's lock. */
    @Nullable
    KeyQueue held;

    /** Takes the keys from {@code front} on. The lane's lock is held. */
    Convoy(KeyQueue front, int size, boolean precedesSpareKey) {
        this.front = front;
        this.precedesSpareKey = precedesSpareKey;
        this.tasks = new Task[size];
        KeyQueue key = front;
        for (int index = 0; index < size && key != null; index++, key = key.next) {
            tasks[index] = key.first();
        }
    }

    int size() {
        return tasks.length;
    }

    int kindOf(int index) {
        return tasks[index].kind;
    }

    /** Returns the body of the next task, or null if none may run. For the owner. It counts one that {@code shutdownNow} took. */
    @Nullable
    Runnable tryStartNext() {
        int index = started;
        if (index < 0 || index == tasks.length) {
            return null;
        }
        // Others touch the body only after a halt. If the count still moves, none has, and this read was no race.
        Runnable body = tasks[index].peek();
        if (!STARTED.compareAndSet(this, index, index + 1)) {
            return null;
        }
        tasks[index].forgetBody();
        return body;
    }

    /** Lets no more tasks start, and returns whether this call was the first. The lane's lock is held. */
    boolean halt() {
        if (started < 0) {
            return false;
        }
        int unused = (int) STARTED.getAndBitwiseXor(this, -1);
        return true;
    }

    int started() {
        int count = started;
        return count < 0 ? ~count : count;
    }
}
