package io.mdt.runtime.stage;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.Backoff;
import io.mdt.core.internal.Deadline;
import io.mdt.runtime.internal.Blocking;
import io.mdt.runtime.internal.StageHost;
import io.mdt.runtime.stage.PipelineState.Entry;
import io.mdt.runtime.stage.PipelineState.Goal;
import io.mdt.runtime.stage.PipelineState.IfFull;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Finds a thread for each batch that a {@link PipelineState} has ready: a worker that takes the stage's task, a worker
 * that {@linkplain WorkerWait waits for the pipeline}, or the caller if the executor rejects the task. A pipeline has
 * one dispatcher, which stands for it in the waits between pipelines.
 */
final class Dispatcher {
    private static final ThreadLocal<List<Dispatcher>> HANDLED = ThreadLocal.withInitial(ArrayList::new);
    private static final AtomicLong STARTED = new AtomicLong();

    final PipelineState state;
    /** The waits for pipelines that this one's handlers are in. Each waiting thread adds and removes its own. */
    final List<WorkerWait> waitsOfHandlers = new CopyOnWriteArrayList<>();

    /** The waiting workers of each executor that has a stage of this pipeline, apart from those of blocking stages. */
    final List<WaitingWorkers> waitingWorkers;

    private final List<RunningStage> stages;
    private final long number = STARTED.getAndIncrement();

    Dispatcher(List<RunningStage> stages) {
        this.stages = List.copyOf(stages);
        this.state = new PipelineState(this.stages);
        this.waitingWorkers = stages.stream()
                .filter(stage -> stage.settings.threads == Stage.NO_THREADS)
                .map(stage -> WaitingWorkers.of(stage.host))
                .distinct()
                .toList();
    }

    /** Returns the pipelines whose handlers the calling thread is in, the innermost last. */
    static List<Dispatcher> handledByCaller() {
        return HANDLED.get();
    }

    boolean isOlderThanAll(List<Dispatcher> others) {
        return others.stream().allMatch(other -> number < other.number);
    }

    /** Returns the user's code of the first stage. */
    Callbacks entrance() {
        return stages.get(0).callbacks;
    }

    Entry enter(Object event, IfFull ifFull) {
        Queue<RunningStage> ready = new ArrayDeque<>(1);
        Entry entry = state.enter(event, ifFull, ready);
        schedule(ready, Deadline.NEVER);
        if (entry == Entry.SHED) {
            entrance().shed(List.of(event));
        }
        return entry;
    }

    /**
     * Waits until the first queue may have room, or the pipeline is closed. Returns false if the wait is part of a
     * cycle, and so would never end.
     */
    boolean awaitRoom() throws InterruptedException {
        List<Dispatcher> handled = handledByCaller();
        if (!handled.isEmpty() && handled.get(handled.size() - 1) == this) {
            throw new IllegalStateException(
                    "a handler cannot wait for room in its own pipeline, which would wait for it");
        }
        return await(Goal.ROOM, Deadline.NEVER);
    }

    /**
     * Refuses further events, waits for the accepted ones to pass through every stage, and returns whether they did by
     * the deadline. It keeps an interrupt for later.
     */
    boolean drain(Deadline deadline) {
        if (handledByCaller().contains(this)) {
            throw cannotClose();
        }
        state.close();
        Blocking.uninterruptibly(() -> {
            while (!state.hasReached(Goal.IDLE) && !deadline.hasPassed()) {
                if (!await(Goal.IDLE, deadline)) {
                    throw cannotClose();
                }
            }
        });
        return state.hasReached(Goal.IDLE);
    }

    /**
     * Starts no more batches of a closed pipeline, has the running ones stopped, and reports the events that waited.
     */
    void abandon(Runnable stopRunningBatches) {
        List<List<Object>> queued = state.abandon();
        stopRunningBatches.run();
        for (int index = 0; index < stages.size(); index++) {
            stages.get(index).callbacks.reportAbandoned(queued.get(index));
        }
    }

    /**
     * Schedules the stages that have lost their task, as to {@code shutdownNow}, and returns whether there were any.
     */
    boolean rescueDropped(Deadline deadline) {
        Queue<RunningStage> ready = new ArrayDeque<>();
        state.collectDropped(ready);
        boolean found = !ready.isEmpty();
        schedule(ready, deadline);
        return found;
    }

    /**
     * Runs one batch of a stage on {@code host} without waiting for the stage's task, and returns whether there was
     * one. The caller is a worker of {@code host} that waits for a pipeline.
     */
    boolean tryRunBatchFor(StageHost host, Deadline deadline) {
        Queue<RunningStage> ready = new ArrayDeque<>();
        for (RunningStage stage : stages) {
            List<Object> batch = stage.host == host ? state.startBatchAheadOfTask(stage, ready) : List.of();
            if (!batch.isEmpty()) {
                runBatch(stage, batch, true, ready);
                schedule(ready, deadline);
                return true;
            }
        }
        return false;
    }

    /**
     * Waits for the goal or the deadline, but may return before either. Returns false if the wait is part of a cycle,
     * which the caller must break.
     */
    private boolean await(Goal goal, Deadline deadline) throws InterruptedException {
        if (WorkerWait.isNeeded()) {
            return new WorkerWait(this, goal).await(deadline);
        }
        rescueDropped(deadline);
        Blocking.managed(() -> state.await(goal, deadline));
        return true;
    }

    private static IllegalStateException cannotClose() {
        return new IllegalStateException("a handler cannot close its own pipeline, or any other that waits for it");
    }

    /**
     * Submits a task for each stage in {@code ready}. A stage that the executor rejects runs on the calling thread, so
     * that no event is stranded. The caller's interrupt is not meant for that handler, so it is put aside meanwhile.
     * Once the deadline has passed, a rejected stage is instead noted as dropped, for another thread to schedule.
     */
    private void schedule(Queue<RunningStage> ready, Deadline deadline) {
        boolean interrupted = false;
        for (RunningStage stage = ready.poll(); stage != null; stage = ready.poll()) {
            if (trySubmit(stage)) {
                continue;
            }
            if (deadline.hasPassed()) {
                state.noteDropped(stage);
            } else {
                interrupted |= Thread.interrupted();
                runScheduledBatch(stage, ready);
            }
        }
        Backoff.restoreInterrupt(interrupted);
    }

    private boolean trySubmit(RunningStage stage) {
        try {
            // A serial stage is its own key, so that the executor's merging carries weak updates from one batch to the
            // next.
            stage.host.submitWithoutWaiting(stage.settings.serial ? stage : null, new BatchTask(stage));
            return true;
        } catch (RejectedExecutionException rejected) {
            return false;
        }
    }

    private void runScheduledBatch(RunningStage stage, Queue<RunningStage> ready) {
        List<Object> batch = state.startScheduledBatch(stage, ready);
        if (!batch.isEmpty()) {
            runBatch(stage, batch, false, ready);
        }
    }

    /**
     * Runs the stage's handler on a batch and passes the results on. It leaves in {@code ready} the stages that the
     * caller must schedule, but submits those that it can before any user code runs, since that may take long.
     */
    private void runBatch(RunningStage stage, List<Object> batch, boolean aheadOfTask, Queue<RunningStage> ready) {
        ready.removeIf(this::trySubmit);
        List<Dispatcher> handled = handledByCaller();
        handled.add(this);
        try {
            stage.carryWeakUpdates(aheadOfTask);
            List<Object> results = stage.callbacks.handle(batch);
            List<Object> refused = state.passOn(stage, batch.size(), results, ready);
            if (!refused.isEmpty()) {
                ready.removeIf(this::trySubmit);
                reportRefused(requireNonNull(stage.next), refused);
            }
        } finally {
            handled.remove(handled.size() - 1);
        }
        // The batch ends only now, so that closing also waits until the refused events have been reported.
        state.endBatch(stage, ready);
    }

    private void reportRefused(RunningStage stage, List<Object> events) {
        if (state.isAbandoned()) {
            stage.callbacks.reportAbandoned(events);
        } else {
            stage.callbacks.shed(events);
        }
    }

    /** The task that runs one batch of a stage. It may find none, if a waiting worker has run the batch ahead of it. */
    private final class BatchTask implements StageHost.DroppableTask {
        private final RunningStage stage;

        BatchTask(RunningStage stage) {
            this.stage = stage;
        }

        @Override
        public void run() {
            Queue<RunningStage> ready = new ArrayDeque<>();
            runScheduledBatch(stage, ready);
            schedule(ready, Deadline.NEVER);
        }

        @Override
        public void dropped() {
            state.noteDropped(stage);
        }
    }
}
