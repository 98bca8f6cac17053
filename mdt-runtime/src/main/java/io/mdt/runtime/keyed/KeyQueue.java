package io.mdt.runtime.keyed;

import static java.util.Objects.requireNonNull;

import io.mdt.runtime.keyed.TaskOptions.Priority;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The tasks of one key, each until the end of its batch. Guarded by its home lane's lock. */
final class KeyQueue extends RunQueue.Link {
    /** About what a steal costs the thief and its victim together. */
    private static final int STEAL_NANOS = 2_000;

    final Lane home;
    /** Null for a task that is in order with no other. */
    final @Nullable Object key;

    @Nullable
    Task first;

    int size;

    private @Nullable Task last;
    private long weight;
    // How many tasks there are up to the last one of that priority, inclusive.
    private int throughHigh;
    private int throughNormal;

    /** Its body is taken by exchange, so that a worker and {@code shutdownNow} cannot both have it. */
    @SuppressWarnings("serial")
    static final class Task extends AtomicReference<@Nullable Runnable> {
        /** The nanoseconds that it is expected to take, divided by its penalty. */
        final int weight;

        @Nullable
        Task next;

        Task(Runnable body, int weight) {
            setPlain(body);
            this.weight = weight;
        }
    }

    /** Runs in place of a task whose key's {@code equals} threw. It keeps the task for {@code shutdownNow}. */
    record Refusal(Runnable task, Throwable failure) implements Runnable {
        @Override
        public void run() {
            if (!(task instanceof Call<?> call)) {
                throw new IllegalArgumentException("the task did not run, since its key's equals threw", failure);
            }
            call.completeExceptionally(failure);
        }
    }

    KeyQueue(Lane home, @Nullable Object key) {
        this.home = home;
        this.key = key;
    }

    void add(Task task, Priority priority) {
        if (size++ == 0) {
            first = task;
        } else {
            requireNonNull(last).next = task;
        }
        last = task;
        weight += task.weight;
        throughHigh = priority == Priority.HIGH ? size : throughHigh;
        throughNormal = priority == Priority.NORMAL ? size : throughNormal;
    }

    void removeFirst(int tasks) {
        for (int removed = 0; removed < tasks; removed++) {
            Task ended = requireNonNull(first);
            weight -= ended.weight;
            first = ended.next;
            ended.next = null; // Or a dead task in the old generation would keep all later ones alive.
        }
        size -= tasks;
        throughHigh = Math.max(0, throughHigh - tasks);
        throughNormal = Math.max(0, throughNormal - tasks);
    }

    /** Takes the bodies that have not started. It goes in order, so a worker that misses one starts no later one. */
    void takeBodies(List<Runnable> bodies) {
        for (Task task = first; task != null; task = task.next) {
            Runnable body = task.getAndSet(null);
            if (body != null) {
                bodies.add(body instanceof Refusal refusal ? refusal.task() : body);
            }
        }
    }

    /** Returns 0, 1 or 2, as its most urgent task is low, normal or high. */
    int priority() {
        return throughHigh > 0 ? 2 : Math.min(throughNormal, 1);
    }

    boolean isWorthStealing() {
        return weight > STEAL_NANOS;
    }
}
