package io.mdt.runtime.keyed;

import io.mdt.core.internal.MergeLock;
import io.mdt.runtime.internal.Padded;
import io.mdt.runtime.keyed.TaskOptions.Priority;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One worker's share of the scheduler: its run queue, and the keys whose hash codes make it their <em>home</em>.
 *
 * <p>A key's tasks always stay at home, and only its turn moves to another run queue. So a submitter never has to find
 * out where a key is, and a steal takes constant time. Submitters take no lock but push into the inbox, which whoever
 * holds the lock sorts by key. That is nearly always the owner, so the lock's cache line stays with it.
 *
 * <p>Apart from {@link #inbox} and a part of {@link #lookout}, all state is guarded by the lock, and no thread holds two
 * lanes' locks.
 */
final class Lane extends Padded {
    /** The owner of a lane that all workers share. */
    static final int NO_OWNER = -1;

    final int owner;
    final int batchLimit;
    final Inbox inbox = Inbox.create();
    final Lookout lookout;

    private final MergeLock lock = new MergeLock();
    private final Backlog backlog = new Backlog(this);
    private final RunQueue runQueue = new RunQueue();
    private final StallWatch watch = new StallWatch();
    private final Turns turns;
    private final Bypass bypass;

    /** Whether a convoy has run, since the last turn, while keys waited in the run queue. */
    private boolean keysWaitedForConvoy;

    Lane(int owner, Costs costs, int batchLimit, LongSupplier clock) {
        this.owner = owner;
        this.batchLimit = batchLimit;
        this.turns = new Turns(this, backlog, runQueue, costs);
        this.bypass = new Bypass(this, backlog, turns, costs, clock);
        this.lookout = new Lookout(runQueue, bypass);
    }

    /** Ends the batch, if there is one, and starts the next or a convoy. For the owner, whose batch must be of this lane. */
    boolean next(Batch batch) {
        lock.lock();
        try {
            watch.ownerMoved(bypass.progress());
            keysWaitedForConvoy |= batch.convoy != null && runQueue.size() > 0;
            bypass.endConvoy(batch);
            lookout.lookIfDue(inbox, batch.key != null);
            turns.promoteGuests();
            KeyQueue finished = batch.key;
            if (finished != null && backlog.finish(finished)) {
                if (batch.leftInTurn > 0 && !isOutranked(finished)) {
                    backlog.reserve(finished, batch.leftInTurn);
                    watch.turnStarted(!turns.isWorthMoving(finished));
                    batch.continueTurn(finished);
                    return true;
                }
                turns.enqueue(finished);
            }
            batch.key = null;
            return (isTimeForConvoy() && startConvoy(batch)) || startTurn(batch);
        } finally {
            lock.unlock();
        }
    }

    /** Convoys alternate with the turns of normal priority. */
    private boolean isTimeForConvoy() {
        return !bypass.isEmpty()
                && (isNoneOrLow(runQueue.first()) || (!keysWaitedForConvoy && !runQueue.hasUrgentKey()));
    }

    private boolean startConvoy(Batch batch) {
        watch.turnStarted(true);
        batch.convoy = bypass.tryFormConvoy();
        return batch.convoy != null;
    }

    private boolean startTurn(Batch batch) {
        KeyQueue key = runQueue.first();
        keysWaitedForConvoy = false;
        watch.turnStarted(key == null || !RunQueue.isWorthMoving(key));
        if (key == null) {
            return false;
        }
        turns.take(key);
        batch.startTurn(key);
        return true;
    }

    private static boolean isNoneOrLow(@Nullable KeyQueue waiting) {
        return waiting == null || RunQueue.isLow(waiting);
    }

    private boolean isOutranked(KeyQueue key) {
        KeyQueue first = runQueue.first();
        return (first != null && RunQueue.priorityOf(first).compareTo(key.priority()) > 0)
                || (key.priority() == Priority.LOW && !bypass.isEmpty());
    }

    /** Ends the batch of a key that ran elsewhere, and returns whether it has tasks left, and so needs a run queue. */
    boolean endBatch(KeyQueue key) {
        lock.lock();
        try {
            bypass.admit(inbox.takeAll());
            boolean hasTasks = backlog.finish(key);
            if (hasTasks) {
                turns.letGo(key);
            }
            return hasTasks;
        } finally {
            lock.unlock();
        }
    }

    /**
     * Forgets those of these abandoned keys that no task has reclaimed. One that has been stolen again since is treated
     * as if a task had come for it, which at worst costs its new thief a visit.
     */
    void forget(List<KeyQueue> abandoned) {
        lock.lock();
        try {
            abandoned.forEach(turns::reclaimOrRecall);
        } finally {
            lock.unlock();
        }
    }

    /** Adds keys that the caller holds to the run queue. */
    void adopt(List<KeyQueue> keys) {
        lock.lock();
        try {
            keys.forEach(turns::enqueue);
        } finally {
            lock.unlock();
        }
    }

    /** For an owner that starts a key which it has stolen. The haul's other keys join the run queue. */
    void startStolenTurn(List<KeyQueue> others) {
        lock.lock();
        try {
            watch.turnStarted(false);
            others.forEach(turns::enqueue);
        } finally {
            lock.unlock();
        }
    }

    /** Takes keys that are worth moving, or any key that needs rescue, into an empty haul. For thieves. */
    boolean steal(Haul haul, long now) {
        // An owner that has parked for the lock would look stalled for as long as thieves kept it busy.
        if (lock.hasQueuedThreads()) {
            return false;
        }
        lock.lock();
        try {
            watch.observe(now, keysWait(), bypass.progress());
            boolean stalled = watch.isStalled();
            haul.sortedInbox = stalled && !inbox.isEmpty();
            if (stalled) {
                bypass.admit(inbox.takeAll());
            }
            turns.promoteGuests();
            boolean rescue = watch.needsRescue(now, runQueue.hasUrgentKey());
            if (rescue && isNoneOrLow(runQueue.firstWorthMoving())) {
                haul.sortedInbox |= !bypass.isEmpty();
                bypass.sortAll();
            }
            KeyQueue key = rescue ? runQueue.firstToRescue() : runQueue.firstWorthMoving();
            while (key != null) {
                turns.giveAway(key);
                // Only a guest's own home knows its weight.
                haul.add(key, key.home == this ? key.weight() : 0);
                // Further keys wait for the thief's first, so they must not be more urgent than those left here.
                boolean more = haul.wantsMore(runQueue.size()) && runQueue.hasOnePriority();
                key = more ? runQueue.firstWorthMoving() : null;
            }
            return !haul.keys.isEmpty();
        } finally {
            lock.unlock();
        }
    }

    private boolean keysWait() {
        return !inbox.isEmpty() || runQueue.size() > 0 || bypass.waitingTasks() > 0;
    }

    /** Removes and returns a key that is worth moving, if there is one. For an owner that holds another. */
    @Nullable
    KeyQueue spare() {
        lock.lock();
        try {
            KeyQueue key = runQueue.firstWorthMoving();
            if (key != null) {
                turns.giveAway(key);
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
            return keysWait();
        } finally {
            lock.unlock();
        }
    }

    /** Returns whether no task waits here, except perhaps in the inbox, and none of those is urgent. */
    boolean isCaughtUp() {
        lock.lock();
        try {
            return !lookout.needsAttention() && runQueue.size() == 0 && bypass.waitingTasks() == 0;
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
            return inbox.isClosed() && backlog.isEmpty() && bypass.isEmpty();
        } finally {
            lock.unlock();
        }
    }

    long waitingTasks() {
        lock.lock();
        try {
            bypass.admit(inbox.takeAll());
            return backlog.waitingTasks() + bypass.waitingTasks() + turns.tasksOfGuests();
        } finally {
            lock.unlock();
        }
    }

    /** Refuses further tasks. If {@code unstarted} is given, it gets those that no worker has claimed. */
    void close(@Nullable List<Runnable> unstarted) {
        lock.lock();
        try {
            bypass.admit(inbox.close());
            bypass.sortAll();
            if (unstarted != null) {
                backlog.claimAll(unstarted);
            }
        } finally {
            lock.unlock();
        }
    }
}
