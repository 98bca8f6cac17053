package io.mdt.runtime.keyed;

import static io.mdt.core.internal.Arguments.requirePositive;
import static java.util.Objects.requireNonNull;

/** What the scheduler should know about a task. It is immutable, so keep one in a constant for each kind of task. */
public final class TaskOptions {
    /** Normal priority, and no penalty. */
    public static final TaskOptions DEFAULT = new TaskOptions(Priority.NORMAL, 1);

    final Priority priority;
    final int penalty;

    /** How soon a worker turns to a key, among those that wait for it. */
    public enum Priority {
        /** Only when no other key waits. */
        LOW,
        /** The default. */
        NORMAL,
        /** Before all other keys. */
        HIGH
    }

    private TaskOptions(Priority priority, int penalty) {
        this.priority = priority;
        this.penalty = penalty;
    }

    /** Returns these options with a priority. A key has that of its most urgent task, and its tasks stay in order. */
    public TaskOptions withPriority(Priority priority) {
        return new TaskOptions(requireNonNull(priority, "priority"), penalty);
    }

    /**
     * Returns these options for a task that should stay near its data. Its time is divided by {@code penalty} when a
     * worker judges whether the key is worth moving.
     *
     * @throws IllegalArgumentException if {@code penalty} is not positive
     */
    public TaskOptions withPenalty(int penalty) {
        return new TaskOptions(priority, requirePositive(penalty, "penalty"));
    }

    @Override
    public String toString() {
        return "TaskOptions[priority=" + priority + ", penalty=" + penalty + "]";
    }
}
