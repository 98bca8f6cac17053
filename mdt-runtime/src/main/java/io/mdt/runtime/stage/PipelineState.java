package io.mdt.runtime.stage;

import io.mdt.core.internal.Deadline;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The queues and running batches of a pipeline's stages. One lock guards them all, and no user code runs under it. A
 * method that takes {@code ready} adds to it the stages that can now take a batch, and the caller must schedule them.
 */
final class PipelineState {
    /** The waits that are woken at each change. Each waiting thread adds and removes its own. */
    final List<WorkerWait> watchers = new CopyOnWriteArrayList<>();

    private final List<RunningStage> stages;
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

    /** What happens to an event if the first stage's queue is full and that stage does not shed. */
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

    PipelineState(List<RunningStage> stages) {
        this.stages = stages;
        this.first = stages.get(0);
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

    /**
     * Starts a batch for the stage's task, and returns it. The batch is empty if the stage cannot take one after all.
     */
    List<Object> startScheduledBatch(RunningStage stage, Queue<RunningStage> ready) {
        lock.lock();
        try {
            stage.scheduled = false;
            return startBatch(stage, ready);
        } finally {
            lock.unlock();
        }
    }

    /**
     * Starts a batch for a worker that waits for a pipeline, and returns it, or an empty list if the stage cannot take
     * one. The stage's task is still on its way, so the stage stays scheduled and gets no second task.
     */
    List<Object> startBatchAheadOfTask(RunningStage stage, Queue<RunningStage> ready) {
        lock.lock();
        try {
            return startBatch(stage, ready);
        } finally {
            lock.unlock();
        }
    }

    /**
     * Hands a batch's results to the next stage, and returns those that it refuses: the ones that it sheds, or all of
     * them once the pipeline is abandoned.
     */
    List<Object> passOn(RunningStage stage, int batchSize, List<Object> results, Queue<RunningStage> ready) {
        lock.lock();
        try {
            if (abandoned && stage.next != null) {
                return results;
            }
            List<Object> shed = stage.passOn(batchSize, results);
            collectReady(ready);
            return shed;
        } finally {
            lock.unlock();
        }
    }

    void endBatch(RunningStage stage, Queue<RunningStage> ready) {
        lock.lock();
        try {
            stage.endBatch();
            if (closed && isIdle()) {
                idle.signalAll();
            }
            collectReady(ready);
        } finally {
            lock.unlock();
        }
    }

    /** Records that the stage's task will never run, and wakes all waiting threads so that one schedules it again. */
    void noteDropped(RunningStage stage) {
        lock.lock();
        try {
            stage.scheduled = false;
            wakeAll();
        } finally {
            lock.unlock();
        }
    }

    /** Collects the stages that could take a batch, and have lost their task. */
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

    /** Sleeps until the goal may be reached, a stage has lost its task, or the deadline. */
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

    /** Empties the queues of a closed pipeline for good, and returns what each stage held. */
    List<List<Object>> abandon() {
        lock.lock();
        try {
            abandoned = true;
            wakeAll();
            return stages.stream().map(RunningStage::takeAll).toList();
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

    private List<Object> startBatch(RunningStage stage, Queue<RunningStage> ready) {
        if (!stage.canStart()) {
            return List.of();
        }
        List<Object> batch = stage.startBatch();
        if (stage == first) {
            // One producer for each place that has become free, since the others would only go back to sleep.
            for (int places = Math.min(batch.size(), first.room()); places > 0 && lock.hasWaiters(room); places--) {
                room.signal();
            }
        }
        collectReady(ready);
        return batch;
    }

    /**
     * Adds each stage that needs a task to {@code ready}, marks it as scheduled, and wakes the watchers. It must follow
     * each move of events. The later stages come first, since they make room for the earlier ones.
     */
    private void collectReady(Queue<RunningStage> ready) {
        for (int index = stages.size() - 1; index >= 0; index--) {
            RunningStage stage = stages.get(index);
            if (stage.needsTask()) {
                ready.add(stage);
                stage.scheduled = true;
            }
        }
        wakeWatchers();
    }

    /**
     * Returns whether a stage has lost its task. Each move of events schedules all stages that need a task, so one that
     * still needs a task has lost it.
     */
    private boolean hasDropped() {
        return stages.stream().anyMatch(RunningStage::needsTask);
    }

    private boolean isIdle() {
        return stages.stream().allMatch(RunningStage::isIdle);
    }
}
