package io.mdt.runtime.keyed;

import java.util.List;

/** The unfinished tasks of the keys that one lane is home to, wherever their turns are. Guarded by that lane's lock. */
final class Backlog {
    private final Lane home;
    private final KeyTable keys = new KeyTable();

    /** The tasks that are not reserved for a batch. */
    private long waitingTasks;

    Backlog(Lane home) {
        this.home = home;
    }

    boolean isEmpty() {
        return keys.isEmpty();
    }

    boolean hasKeyWithHash(int hash) {
        return keys.hasHash(hash);
    }

    long waitingTasks() {
        return waitingTasks;
    }

    /** Adds a task, and returns its key's queue. That is new if the task is its only one. */
    KeyQueue add(Task task) {
        Object name = task.key;
        KeyQueue key = null;
        try {
            key = name == null ? null : keys.find(name, task.hash);
        } catch (Throwable failure) {
            task.failWith(failure);
            name = null;
        }
        if (key == null) {
            key = new KeyQueue(home, name, task.hash);
            keys.add(key);
        }
        key.add(task);
        waitingTasks++;
        return key;
    }

    /** Sets up to {@code most} of a key's first tasks aside for a batch, in place of any that were. */
    void reserve(KeyQueue key, int most) {
        int tasks = Math.min(key.size(), most);
        waitingTasks -= tasks - key.reserved;
        key.reserved = tasks;
    }

    /** Ends a key's batch, and returns whether it has tasks left. If not, it is forgotten. */
    boolean finish(KeyQueue key) {
        if (key.reserved == key.size()) {
            keys.remove(key);
            return false;
        }
        key.removeReserved();
        return true;
    }

    /** Takes the tasks that no worker has claimed. */
    void claimAll(List<Runnable> unstarted) {
        keys.forEach(key -> claimAll(key, unstarted));
    }

    void shrink() {
        keys.shrink();
    }

    /** The emptied tasks stay in their queues, and workers pass over them. */
    private static void claimAll(KeyQueue key, List<Runnable> unstarted) {
        for (Task task = key.first(); task != null; task = task.next) {
            Runnable body = task.claim();
            if (body != null) {
                unstarted.add(body instanceof Refusal refusal ? refusal.task() : body);
            }
        }
    }
}
