package io.mdt.runtime.keyed;

import static java.util.Objects.requireNonNull;

import io.mdt.runtime.internal.YieldingLock;
import io.mdt.runtime.keyed.TaskOptions.Priority;
import java.util.HashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The home of some keys: their tasks, and the run queue in which they wait. One lock guards all of that. */
final class Lane {
    final int index;
    final RunQueue runQueue = new RunQueue();

    private final Scheduler scheduler;
    private final YieldingLock lock = new YieldingLock();
    private int mostKeys;
    private int waitingKeys;
    private long unreservedTasks;
    /** A table never shrinks, so it is dropped when no key is active, and copied when few of its most keys are. */
    private @Nullable HashMap<Object, KeyQueue> table;
    /** The keys that have tasks: they wait, or a worker holds them, or they are suspended. */
    private int activeKeys;
    /** Set once the executor is shut down and nothing is left to start here. */
    private boolean retired;

    Lane(int index, Scheduler scheduler) {
        this.index = index;
        this.scheduler = scheduler;
    }

    /** Accepts a task, unless it throws. */
    void add(@Nullable Object key, KeyQueue.Task task, Priority priority) {
        lock.lockFirst();
        try {
            scheduler.admission.checkOpen();
            KeyQueue queue = key == null ? new KeyQueue(this, null) : queueOf(key, task);
            queue.add(task, priority);
            unreservedTasks++;
            runQueue.promote(queue);
            if (queue.size > 1) {
                return;
            }
            activeKeys++;
            enqueue(queue);
        } finally {
            lock.unlock();
        }
        scheduler.wakeFor(this);
    }

    /** If the table throws, here or in a removal, it may keep an empty queue. The key's next task then uses that. */
    private KeyQueue queueOf(Object key, KeyQueue.Task task) {
        try {
            if (table == null || activeKeys < mostKeys / 64) {
                table = table == null ? new HashMap<>() : new HashMap<>(table);
                mostKeys = 0;
            }
            mostKeys = Math.max(mostKeys, activeKeys);
            return table.computeIfAbsent(key, absent -> new KeyQueue(this, key));
        } catch (RuntimeException failure) {
            task.set(new KeyQueue.Refusal(requireNonNull(task.get()), failure));
            return new KeyQueue(this, null);
        }
    }

    /** Ends the batch, if it holds a key, and fills it from a waiting one. No more keys wait then, so it wakes nobody. */
    void take(Batch batch, boolean preferWorthStealing) {
        lock.lock();
        try {
            if (batch.key != null) {
                endBatch(batch, waitingKeys == 0);
            }
            KeyQueue key = batch.key == null ? runQueue.peek(preferWorthStealing) : null;
            if (key != null) {
                dequeue(key);
                reserve(key, batch);
            }
        } finally {
            lock.unlock();
        }
    }

    /** Ends the batch. If its key can go on, it fills the batch again when so asked, or else lets the key wait. */
    void finish(Batch batch, boolean keepKey) {
        lock.lock();
        try {
            if (!endBatch(batch, keepKey)) {
                return;
            }
        } finally {
            lock.unlock();
        }
        scheduler.wakeFor(this);
    }

    /** Lets a suspended key go on. */
    void resume(KeyQueue key) {
        lock.lock();
        try {
            if (!removeEnded(key, 1)) {
                return;
            }
            enqueue(key);
        } finally {
            lock.unlock();
        }
        scheduler.wakeFor(this);
    }

    /** Hands a waiting key, with one task reserved, to a worker that is still idle, if the key is worth that. */
    void offerSpareKey(Worker receiver) {
        lock.lock();
        try {
            KeyQueue key = runQueue.peek(true);
            if (key != null && key.isWorthStealing() && receiver.mailbox.compareAndSet(receiver, key)) {
                dequeue(key);
                unreservedTasks--;
                scheduler.wake(receiver.index);
            }
        } finally {
            lock.unlock();
        }
    }

    /**
     * Follows a shutdown, and returns how many tasks no worker has reserved. Given a list, it moves there all tasks
     * that have not started, and waits for no stage any longer. Before a shutdown it only counts.
     */
    long settle(@Nullable List<Runnable> unstarted) {
        lock.lock();
        try {
            if (unstarted != null) {
                if (table != null) {
                    table.values().forEach(key -> key.takeBodies(unstarted));
                }
                for (KeyQueue key = runQueue.peek(false); key != null; key = runQueue.peek(false)) {
                    key.takeBodies(unstarted);
                    dequeue(key);
                }
                activeKeys = 0;
            }
            tidyIfEmpty();
            return retired ? 0 : unreservedTasks;
        } finally {
            lock.unlock();
        }
    }

    /** Returns whether the key began to wait. */
    private boolean endBatch(Batch batch, boolean keepKey) {
        KeyQueue key = requireNonNull(batch.key);
        boolean suspended = batch.inFlight != null && batch.inFlight.trySuspend(key);
        // A call in flight stays in the queue, so that the key remains active.
        boolean goesOn = removeEnded(key, suspended ? batch.started - 1 : batch.started) && !suspended;
        unreservedTasks += batch.unstarted.get();
        batch.fill(null, 0);
        if (goesOn && keepKey) {
            reserve(key, batch);
        } else if (goesOn) {
            enqueue(key);
        }
        return goesOn && !keepKey;
    }

    private void reserve(KeyQueue key, Batch batch) {
        batch.fill(key, Math.min(key.size, scheduler.batchSize));
        unreservedTasks -= batch.unstarted.get();
    }

    /** Returns whether the key has tasks left to run. If not, it is forgotten. */
    private boolean removeEnded(KeyQueue key, int tasks) {
        key.removeFirst(tasks);
        if (retired || key.size > 0) {
            return !retired;
        }
        activeKeys--;
        tidyIfEmpty();
        try {
            if (table != null && key.key != null) {
                table.remove(key.key, key);
            }
        } catch (Throwable keyFailure) {
            // The key's equals or hashCode threw. Its tasks have all run, so there is none left to fail.
        }
        return false;
    }

    private void tidyIfEmpty() {
        if (activeKeys == 0) {
            table = null;
        }
        if (activeKeys == 0 && !retired && scheduler.admission.closed) {
            retired = true;
            scheduler.noteRetiredLane();
        }
    }

    private void enqueue(KeyQueue key) {
        runQueue.add(key, scheduler.timings.now);
        if (++waitingKeys == 1) {
            scheduler.lanesWithWork.set(index, true);
        }
    }

    private void dequeue(KeyQueue key) {
        runQueue.remove(key);
        if (--waitingKeys == 0) {
            scheduler.lanesWithWork.set(index, false);
        }
    }
}
