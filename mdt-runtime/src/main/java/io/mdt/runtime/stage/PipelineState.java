package io.mdt.runtime.stage;

import io.mdt.core.internal.Deadline;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Where a pipeline's events are. One lock guards all its stations, and no user code runs under it. Each change adds to
 * {@code ready} the stations that can now take a batch, and the caller must see that they do.
 */
final class PipelineState {
    /** The waits that are woken at each change. Each waiting thread adds and removes its own. */
    final List<WorkerWait> watchers = new CopyOnWriteArrayList<>();

    private final List<RunningStage> stations;
    private final RunningStage first;

    private final ReentrantLock lock = new ReentrantLock();
    private final Condition room = lock.newCondition();
    private final Condition idle = lock.newCondition();

    /** Guarded by the lock. */
    private boolean closed;
    /** Whether a close has given up, after which no event enters any queue. Written under the lock. */
    private volatile boolean abandoned;

    /** What a thread waits for. */
    enum Goal {
        /** The first queue has room, or the pipeline is closed. */
        ROOM,
        /** The last event has left a closed pipeline. */
        IDLE
    }

    /** What an event does if the first queue is full, and does not shed. */
    enum IfFull {
        REFUSE,
        ENTER
    }

    /** What became of an event. */
    enum Entry {
        QUEUED,
        SHED,
        FULL,
        CLOSED
    }

    PipelineState(List<RunningStage> stations) {
        this.stations = stations;
        this.first = stations.get(0);
    }

    Entry enter(Object event, IfFull ifFull, Queue<RunningStage> ready) {
        lock.lock();
        try {
            if (closed) {
                return Entry.CLOSED;
            }
            if (first.mustShed()) {
                return Entry.SHED;
            }
            if (ifFull == IfFull.REFUSE && first.isFull()) {
                return Entry.FULL;
            }
            first.add(event);
            collectReady(ready);
            return Entry.QUEUED;
        } finally {
            lock.unlock();
        }
    }

    /** For the station's task. Returns the next batch, which is empty if the station cannot take one after all. */
    List<Object> startScheduledBatch(RunningStage station, Queue<RunningStage> ready) {
        lock.lock();
        try {
            station.scheduled = false;
            return startBatch(station, ready);
        } finally {
            lock.unlock();
        }
    }

    /** Does the same for a worker that waits. The station's task is still on its way, so it gets no second one. */
    List<Object> startBatchAheadOfTask(RunningStage station, Queue<RunningStage> ready) {
        lock.lock();
        try {
            return startBatch(station, ready);
        } finally {
            lock.unlock();
        }
    }

    /** Hands a batch's results to the next station, and returns those that it sheds, or all once abandoned. */
    List<Object> passOn(RunningStage station, int batchSize, List<Object> results, Queue<RunningStage> ready) {
        lock.lock();
        try {
            if (abandoned && station.next != null) {
                return results;
            }
            List<Object> shed = station.passOn(batchSize, results);
            collectReady(ready);
            return shed;
        } finally {
            lock.unlock();
        }
    }

    void endBatch(RunningStage station, Queue<RunningStage> ready) {
        lock.lock();
        try {
            station.endBatch();
            if (closed && isIdle()) {
                idle.signalAll();
            }
            collectReady(ready);
        } finally {
            lock.unlock();
        }
    }

    /** Says that the station's task will never run, and wakes all who wait, to take its place. */
    void noteDropped(RunningStage station) {
        lock.lock();
        try {
            station.scheduled = false;
            wakeAll();
        } finally {
            lock.unlock();
        }
    }

    /** Collects the stations that could take a batch, and have lost their task. */
    void collectDropped(Queue<RunningStage> ready) {
        lock.lock();
        try {
            if (hasDropped()) {
                collectReady(ready);
            }
        } finally {
            lock.unlock();
        }
    }

    boolean hasReached(Goal goal) {
        lock.lock();
        try {
            return goal == Goal.IDLE ? isIdle() : closed || !first.isFull();
        } finally {
            lock.unlock();
        }
    }

    /** Sleeps until the goal may be reached, a station has lost its task, or the deadline. */
    @SuppressWarnings("WaitNotInLoop") // The caller loops.
    void await(Goal goal, Deadline deadline) throws InterruptedException {
        lock.lockInterruptibly();
        try {
            if (!hasReached(goal) && !hasDropped()) {
                Condition reached = goal == Goal.IDLE ? idle : room;
                reached.awaitNanos(deadline.nanosLeft());
            }
        } finally {
            lock.unlock();
        }
    }

    /** Refuses further events. */
    void close() {
        lock.lock();
        try {
            closed = true;
            wakeAll();
        } finally {
            lock.unlock();
        }
    }

    /** Empties the queues of a closed pipeline for good, and returns what each station held. */
    List<List<Object>> abandon() {
        lock.lock();
        try {
            abandoned = true;
            wakeAll();
            return stations.stream().map(RunningStage::takeAll).toList();
        } finally {
            lock.unlock();
        }
    }

    boolean isAbandoned() {
        return abandoned;
    }

    void wakeWatchers() {
        watchers.forEach(WorkerWait::wake);
    }

    private void wakeAll() {
        room.signalAll();
        idle.signalAll();
        wakeWatchers();
    }

    private List<Object> startBatch(RunningStage station, Queue<RunningStage> ready) {
        if (!station.canStart()) {
            return List.of();
        }
        List<Object> batch = station.startBatch();
        if (station == first) {
            // One producer for each place that has become free, since the others would only go back to sleep.
            for (int places = Math.min(batch.size(), first.room()); places > 0 && lock.hasWaiters(room); places--) {
                room.signal();
            }
        }
        collectReady(ready);
        return batch;
    }

    /** Follows each move of events. The later stations come first, since they make room for the earlier ones. */
    private void collectReady(Queue<RunningStage> ready) {
        for (int index = stations.size() - 1; index >= 0; index--) {
            RunningStage station = stations.get(index);
            if (station.needsTask()) {
                ready.add(station);
                station.scheduled = true;
            }
        }
        wakeWatchers();
    }

    /** Each move of events schedules all stations that need a task, so one that still does has lost it. */
    private boolean hasDropped() {
        return stations.stream().anyMatch(RunningStage::needsTask);
    }

    private boolean isIdle() {
        return stations.stream().allMatch(RunningStage::isIdle);
    }
}
