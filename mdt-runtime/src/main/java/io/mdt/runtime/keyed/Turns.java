package io.mdt.runtime.keyed;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Moves keys into and out of one lane's run queue, and keeps their places there in step with their tasks. Guarded by
 * that lane's lock.
 */
final class Turns {
    private final Lane lane;
    private final Backlog backlog;
    private final RunQueue runQueue;
    private final Costs costs;

    /** The keys in the run queue whose home is elsewhere. Only an idle worker gets any, so they are about one haul. */
    private final List<KeyQueue> guests = new ArrayList<>();

    Turns(Lane lane, Backlog backlog, RunQueue runQueue, Costs costs) {
        this.lane = lane;
        this.backlog = backlog;
        this.runQueue = runQueue;
        this.costs = costs;
    }

    /** Sorts a chain of tasks from the inbox by key. */
    void sort(@Nullable Task oldest) {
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
        } else if (key.hasLeftHome) {
            boolean reclaimed = reclaimOrRecall(key);
            if (!reclaimed && listFor(key) > key.listAway) {
                key.listAway = listFor(key);
            }
        }
    }

    /**
     * Returns whether a key of this lane was abandoned. If so, it ends the key's batch, and queues or forgets the key.
     * If not, whoever holds the key will have to end the batch here.
     */
    boolean reclaimOrRecall(KeyQueue key) {
        boolean abandoned = key.reclaimOrRecall();
        if (abandoned && backlog.finish(key)) {
            enqueue(key);
        }
        return abandoned;
    }

    /** Brings the run queue up to date with the tasks that have arrived at the homes of its guests. */
    void promoteGuests() {
        for (int index = 0; index < guests.size(); index++) {
            KeyQueue guest = guests.get(index);
            runQueue.promote(guest, guest.listAway);
        }
    }

    boolean hasGuests() {
        return !guests.isEmpty();
    }

    /** Counts the tasks that guests have brought along, which their homes no longer count. */
    long tasksOfGuests() {
        return guests.stream().mapToLong(guest -> guest.reserved).sum();
    }

    /** Adds a key that the caller holds. One that comes home gives up the batch that it had reserved. */
    void enqueue(KeyQueue key) {
        if (key.home == lane) {
            backlog.reserve(key, 0);
            runQueue.add(key, listFor(key));
            key.waitsAtHome = true;
        } else {
            runQueue.add(key, key.listAway);
            guests.add(key);
        }
    }

    /** Takes a key out for the lane's own worker, with its batch reserved. */
    void take(KeyQueue waiting) {
        dequeue(waiting);
        if (waiting.home == lane) {
            backlog.reserve(waiting, lane.batchLimit);
        }
    }

    /** Takes a key out for another lane's worker, with its batch reserved. */
    void giveAway(KeyQueue waiting) {
        dequeue(waiting);
        if (waiting.home == lane) {
            letGo(waiting);
        }
    }

    /** Prepares a key of this lane to wait and start a batch in another, which cannot look at its tasks. */
    void letGo(KeyQueue key) {
        backlog.reserve(key, lane.batchLimit);
        key.leaveHome(listFor(key));
    }

    private void dequeue(KeyQueue key) {
        runQueue.remove(key);
        if (key.home == lane) {
            key.waitsAtHome = false;
        } else {
            guests.remove(key);
        }
    }

    /**
     * Each batch away from home ends in a visit like a steal's, so it is a batch that must be worth it. The first test
     * only spares most keys the second's division.
     */
    boolean isWorthMoving(KeyQueue key) {
        return costs.isWorthMoving(key.weight()) && costs.isWorthMoving(key.weightOf(lane.batchLimit));
    }

    private int listFor(KeyQueue key) {
        return RunQueue.listFor(key.priority(), isWorthMoving(key));
    }
}
