package io.mdt.jmh.keyed;

import static java.util.Objects.requireNonNull;

import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;

/** What a user would write: a map from each busy key to its queue, and a task of a pool that drains the queue. */
final class SimpleKeyedExecutor {
    private final ConcurrentHashMap<Object, Queue<Runnable>> queues = new ConcurrentHashMap<>();
    private final Executor pool;

    SimpleKeyedExecutor(Executor pool) {
        this.pool = pool;
    }

    void execute(Object key, Runnable task) {
        boolean[] wasIdle = {false};
        Queue<Runnable> queue = queues.compute(key, (unused, present) -> {
            wasIdle[0] = present == null;
            Queue<Runnable> tasks = present == null ? new ConcurrentLinkedQueue<>() : present;
            tasks.add(task);
            return tasks;
        });
        if (wasIdle[0]) {
            pool.execute(() -> drain(key, requireNonNull(queue)));
        }
    }

    private void drain(Object key, Queue<Runnable> queue) {
        do {
            for (Runnable task = queue.poll(); task != null; task = queue.poll()) {
                task.run();
            }
        } while (queues.computeIfPresent(key, (unused, tasks) -> tasks.isEmpty() ? null : tasks) != null);
    }
}
