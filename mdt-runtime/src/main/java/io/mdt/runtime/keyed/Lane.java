package io.mdt.runtime.keyed;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MICROSECONDS;

import io.mdt.core.internal.MergeLock;
import io.mdt.runtime.internal.Padded;
import io.mdt.runtime.keyed.TaskOptions.Priority;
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
 * <p>Apart from {@link #inbox} and {@link #attention}, all state is guarded by the lock, and no thread holds two
 * lanes' locks.
 */
final class Lane extends Padded {
    /** The owner of a lane that all workers share. */
    static final int NO_OWNER = -1;

    /** If a worker starts no batch for this long, its keys are worth moving whatever they weigh. */
    private static final long STALL_NANOS = MICROSECONDS.toNanos(50);

    /** Thieves see only the tasks that have been sorted. */
    private static final int MOST_BATCHES_PER_LOOK = 256;

    final int owner;
    final Inbox inbox = Inbox.create();

    private final MergeLock lock = new MergeLock();
    private final Backlog backlog = new Backlog(this);
    private final RunQueue runQueue = new RunQueue();
    /** The keys in the run queue whose home is elsewhere. Only an idle worker gets one, so there are few. */
    private final List<KeyQueue> guests = new ArrayList<>();

    private final Costs costs;

    /** The run queue's count of arrivals when the owner last looked into the inbox. */
    private long lookedAt;

    private int batchesSinceLook;
    /** Set after a task was pushed that should not wait for the owner's next look. Cleared before that look. */
    private volatile boolean attention;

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
            seenWaiting = false;
            if (isTimeToLook()) {
                look();
            }
            promoteGuests();
            KeyQueue finished = batch.key;
            if (finished != null && backlog.finish(batch)) {
                if (batch.leftInTurn > 0 && !isOutranked(finished)) {
                    batch.key = finished;
                    backlog.fill(batch);
                    return true;
                }
                enqueue(finished);
            }
            return take(runQueue.first(), batch);
        } finally {
            lock.unlock();
        }
    }

    /** For a task of high priority, and for one that the owner submits itself, likely to the key that it holds. */
    void askForAttention() {
        attention = true;
    }

    /** Each look takes a cache line from the submitters. New keys go to the back, so once per round is soon enough. */
    private boolean isTimeToLook() {
        KeyQueue first = runQueue.first();
        return first == null
                || ++batchesSinceLook == MOST_BATCHES_PER_LOOK
                || first.arrival >= lookedAt
                || attention
                || RunQueue.priorityOf(first) == Priority.LOW;
    }

    private void look() {
        if (attention) {
            attention = false;
        }
        sort(inbox.takeAll());
        lookedAt = runQueue.arrivals();
        batchesSinceLook = 0;
    }

    private boolean isOutranked(KeyQueue key) {
        KeyQueue first = runQueue.first();
        return first != null && RunQueue.priorityOf(first).compareTo(key.priority()) > 0;
    }

    /** Starts the batch of a key that is at home here, and was taken from another run queue. */
    void startBatch(Batch batch) {
        lock.lock();
        try {
            backlog.fill(batch);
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
            boolean hasTasks = backlog.finish(batch);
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
        // An owner that has parked for the lock would look stalled for as long as thieves kept it busy.
        if (lock.hasQueuedThreads()) {
            return false;
        }
        lock.lock();
        try {
            boolean stalled = isStalled(now);
            batch.sortedInbox = stalled && !inbox.isEmpty();
            if (batch.sortedInbox) {
                sort(inbox.takeAll());
            }
            promoteGuests();

            return take(stalled ? runQueue.firstToRescue() : runQueue.firstWorthMoving(), batch);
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

    /** Gives back the memory that a burst of keys needed. For an owner that has been idle for a while. */
    void shrink() {
        lock.lock();
        try {
            backlog.shrink();
        } finally {
            lock.unlock();
        }
    }

    /** Returns whether it is closed and all its keys are done. */
    boolean isFinished() {
        lock.lock();
        try {
            return inbox.isClosed() && backlog.isEmpty();
        } finally {
            lock.unlock();
        }
    }

    long waitingTasks() {
        lock.lock();
        try {
            sort(inbox.takeAll());
            return backlog.waitingTasks();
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
                backlog.claimAll(unstarted);
            }
        } finally {
            lock.unlock();
        }
    }

    /** Brings the run queue up to date with the tasks that have arrived at the homes of its guests. */
    private void promoteGuests() {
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
            queueOrPromote(backlog.add(task));
            task = newer;
        }
    }

    private void queueOrPromote(KeyQueue key) {
        if (key.size() == 1) {
            enqueue(key);
        } else if (key.waitsAtHome) {
            runQueue.promote(key, listFor(key));
        } else if (key.hasLeftHome && listFor(key) > key.listAway) {
            key.listAway = listFor(key);
        }
    }

    private boolean take(@Nullable KeyQueue key, Batch batch) {
        if (key == null) {
            return false;
        }
        dequeue(key);
        batch.key = key;
        batch.leftInTurn = batch.limit;
        if (key.home == this) {
            backlog.fill(batch);
        }
        return true;
    }

    private boolean isStalled(long now) {
        if (!seenWaiting && (runQueue.size() > 0 || !inbox.isEmpty())) {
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
