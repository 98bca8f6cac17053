package io.mdt.runtime.keyed;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MICROSECONDS;

import io.mdt.core.internal.MergeLock;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One worker's share of the scheduler: its run queue, and the keys whose hash codes make it their <em>home</em>.
 *
 * <p>A key's tasks always stay at home, and only its turn moves to another run queue. So a submitter never has to find
 * out where a key is, and a steal takes constant time. Submitters take no lock but push into the inbox, which whoever
 * holds the lock sorts by key. That is nearly always the owner, so the lock's cache line stays with it.
 *
 * <p>Apart from {@link #inbox}, all state is guarded by the lock, and no thread holds two lanes' locks.
 */
final class Lane {
    /** The owner of a lane that all workers share. */
    static final int NO_OWNER = -1;

    /** If a worker starts no batch for this long, its keys are worth moving whatever they weigh. */
    private static final long STALL_NANOS = MICROSECONDS.toNanos(50);

    final int owner;
    final Inbox inbox = new Inbox();

    private final MergeLock lock = new MergeLock();
    private final KeyTable keys = new KeyTable();
    private final RunQueue runQueue = new RunQueue();
    /** The keys in the run queue whose home is elsewhere. Only an idle worker gets one, so there are few. */
    private final List<KeyQueue> guests = new ArrayList<>();

    private final Costs costs;

    /** The tasks of its keys that are in no batch. */
    private long waitingTasks;

    private boolean seenWaiting;
    private long seenWaitingAt;

    Lane(int owner, Costs costs) {
        this.owner = owner;
        this.costs = costs;
    }

    /**
     * Ends the batch, if there is one, and takes the next key. For the owner, whose batch must be of this lane. If the
     * key is at home here, its next batch starts at once, so the common case takes the lock once per batch.
     */
    boolean next(Batch batch) {
        lock.lock();
        try {
            catchUp();
            if (batch.key != null) {
                KeyQueue finished = batch.key;
                if (finish(batch)) {
                    enqueue(finished);
                }
            }
            seenWaiting = false;
            return take(runQueue.first(), batch);
        } finally {
            lock.unlock();
        }
    }

    /** Starts the batch of a key that is at home here, and was taken from another run queue. */
    void startBatch(Batch batch) {
        lock.lock();
        try {
            fill(batch);
        } finally {
            lock.unlock();
        }
    }

    /** Ends the batch of a key that ran elsewhere, and returns whether it has tasks left, and so needs a run queue. */
    boolean endBatch(Batch batch) {
        lock.lock();
        try {
            sort(inbox.takeAll());
            KeyQueue key = requireNonNull(batch.key);
            boolean hasTasks = finish(batch);
            if (hasTasks) {
                letGo(key);
            }
            return hasTasks;
        } finally {
            lock.unlock();
        }
    }

    /** Adds a key that the caller holds to the run queue. */
    void adopt(KeyQueue key) {
        lock.lock();
        try {
            enqueue(key);
        } finally {
            lock.unlock();
        }
    }

    /** Takes a key that is worth moving, or any key if the owner is stalled. For thieves. */
    boolean steal(Batch batch, long now) {
        lock.lock();
        try {
            catchUp();
            return take(isStalled(now) ? runQueue.firstToRescue() : runQueue.firstWorthMoving(), batch);
        } finally {
            lock.unlock();
        }
    }

    /** Removes and returns a key that is worth moving, if there is one. For an owner that holds another. */
    @Nullable
    KeyQueue spare() {
        lock.lock();
        try {
            KeyQueue key = runQueue.firstWorthMoving();
            if (key != null) {
                dequeue(key);
                if (key.home == this) {
                    letGo(key);
                }
            }
            return key;
        } finally {
            lock.unlock();
        }
    }

    /** Returns whether a key waits here. Without the lock it could miss one on its way from the inbox. */
    boolean hasWork() {
        lock.lock();
        try {
            return !inbox.isEmpty() || runQueue.size() > 0;
        } finally {
            lock.unlock();
        }
    }

    /** Returns whether it is closed and all its keys are done. */
    boolean isFinished() {
        lock.lock();
        try {
            return inbox.isClosed() && keys.isEmpty();
        } finally {
            lock.unlock();
        }
    }

    long waitingTasks() {
        lock.lock();
        try {
            sort(inbox.takeAll());
            return waitingTasks;
        } finally {
            lock.unlock();
        }
    }

    /** Refuses further tasks. If {@code unstarted} is given, it gets those that no worker has claimed. */
    void close(@Nullable List<Runnable> unstarted) {
        lock.lock();
        try {
            sort(inbox.close());
            if (unstarted != null) {
                keys.forEach(key -> claimAll(key, unstarted));
            }
        } finally {
            lock.unlock();
        }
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

    /** Brings the run queue up to date with the tasks that have arrived, here and at the homes of its guests. */
    private void catchUp() {
        sort(inbox.takeAll());
        for (int index = 0; index < guests.size(); index++) {
            KeyQueue guest = guests.get(index);
            runQueue.promote(guest, guest.listAway);
        }
    }

    private void sort(@Nullable Task oldest) {
        for (Task task = oldest; task != null; ) {
            Task newer = task.next;
            task.next = null;
            task.weight = costs.weightOf(task);
            add(task);
            task = newer;
        }
    }

    private void add(Task task) {
        Object name = task.key;
        KeyQueue key = null;
        try {
            key = name == null ? null : keys.find(name, task.hash);
        } catch (Throwable failure) {
            task.failWith(failure);
            name = null;
        }
        waitingTasks++;
        if (key == null) {
            key = new KeyQueue(this, name, task.hash);
            keys.add(key);
            key.add(task);
            enqueue(key);
            return;
        }
        key.add(task);
        if (key.waitsAtHome) {
            runQueue.promote(key, listFor(key));
        } else if (key.hasLeftHome && listFor(key) > key.listAway) {
            key.listAway = listFor(key);
        }
    }

    private boolean take(@Nullable KeyQueue key, Batch batch) {
        if (key == null) {
            keys.shrink();
            return false;
        }
        dequeue(key);
        batch.key = key;
        if (key.home == this) {
            fill(batch);
        }
        return true;
    }

    private void fill(Batch batch) {
        KeyQueue key = requireNonNull(batch.key);
        batch.first = key.first();
        batch.size = Math.min(key.size(), batch.limit);
        waitingTasks -= batch.size;
    }

    /** Returns whether the key has tasks left. If not, it is forgotten. */
    private boolean finish(Batch batch) {
        KeyQueue key = requireNonNull(batch.key);
        key.removeFirst(batch.size);
        batch.key = null;
        batch.first = null;
        if (key.size() == 0) {
            keys.remove(key);
        }
        return key.size() > 0;
    }

    private boolean isStalled(long now) {
        if (!seenWaiting && runQueue.size() > 0) {
            seenWaiting = true;
            seenWaitingAt = now;
        }
        return seenWaiting && now - seenWaitingAt > STALL_NANOS;
    }

    private int listFor(KeyQueue key) {
        return RunQueue.listFor(key.priority(), costs.isWorthMoving(key.weight()));
    }

    /** Prepares a key of this lane to wait in another, which cannot look at its tasks. */
    private void letGo(KeyQueue key) {
        key.hasLeftHome = true;
        key.listAway = listFor(key);
    }

    private void enqueue(KeyQueue key) {
        if (key.home == this) {
            runQueue.add(key, listFor(key));
            key.waitsAtHome = true;
        } else {
            runQueue.add(key, key.listAway);
            guests.add(key);
        }
    }

    private void dequeue(KeyQueue key) {
        runQueue.remove(key);
        if (key.home == this) {
            key.waitsAtHome = false;
        } else {
            guests.remove(key);
        }
    }
}
