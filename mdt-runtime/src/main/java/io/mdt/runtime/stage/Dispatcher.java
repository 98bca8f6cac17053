package io.mdt.runtime.stage;

import static java.util.Objects.requireNonNull;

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
 * Finds a thread for each batch that a {@link PipelineState} has ready: a worker that takes the station's task, a worker that
 * {@linkplain WorkerWait waits for the pipeline}, or the caller if the executor rejects the task.
 */
final class Dispatcher {
    private static final ThreadLocal<List<Dispatcher>> HANDLED = ThreadLocal.withInitial(ArrayList::new);
    private static final AtomicLong STARTED = new AtomicLong();

    final PipelineState flow;
    /** The waits for pipelines that this one's handlers are in. Each waiting thread adds and removes its own. */
    final List<WorkerWait> waitsOfHandlers = new CopyOnWriteArrayList<>();

    /** The waiting workers of each executor that has a stage of this pipeline, apart from those of blocking stages. */
    final List<WaitingWorkers> waitingWorkers;

    private final List<RunningStage> stations;
    private final long number = STARTED.getAndIncrement();

    Dispatcher(List<RunningStage> stations) {
        this.stations = List.copyOf(stations);
        this.flow = new PipelineState(this.stations);
        this.waitingWorkers = stations.stream()
                .filter(station -> station.stage.threads == Stage.NO_THREADS)
                .map(station -> WaitingWorkers.of(station.host))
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
        return stations.get(0).callbacks;
    }

    Entry enter(Object event, IfFull ifFull) {
        Queue<RunningStage> ready = new ArrayDeque<>(1);
        Entry entry = flow.enter(event, ifFull, ready);
        schedule(ready, Deadline.NEVER);
        if (entry == Entry.SHED) {
            entrance().shed(List.of(event));
        }
        return entry;
    }

    /** Waits until the first queue may have room, or the pipeline is closed. Returns false if it would wait for ever. */
    boolean awaitRoom() throws InterruptedException {
        List<Dispatcher> handled = handledByCaller();
        if (!handled.isEmpty() && handled.get(handled.size() - 1) == this) {
            throw new IllegalStateException(
                    "a handler cannot wait for room in its own pipeline, which would wait for it");
        }
        return await(Goal.ROOM, Deadline.NEVER);
    }

    /** Refuses further events, and returns whether all others have passed in time. It keeps an interrupt for later. */
    boolean drain(Deadline deadline) {
        if (handledByCaller().contains(this)) {
            throw cannotClose();
        }
        flow.close();
        Blocking.uninterruptibly(() -> {
            while (!flow.hasReached(Goal.IDLE) && !deadline.hasPassed()) {
                if (!await(Goal.IDLE, deadline)) {
                    throw cannotClose();
                }
            }
        });
        return flow.hasReached(Goal.IDLE);
    }

    /** Starts no more batches of a closed pipeline, has the running ones stopped, and reports the events that waited. */
    void abandon(Runnable stopRunningBatches) {
        List<List<Object>> queued = flow.abandon();
        stopRunningBatches.run();
        for (int index = 0; index < stations.size(); index++) {
            stations.get(index).callbacks.reportAbandoned(queued.get(index));
        }
    }

    /** Schedules the stations whose tasks {@code shutdownNow} has taken, and returns whether there were any. */
    boolean rescueDropped(Deadline deadline) {
        Queue<RunningStage> ready = new ArrayDeque<>();
        flow.collectDropped(ready);
        boolean found = !ready.isEmpty();
        schedule(ready, deadline);
        return found;
    }

    /** For a worker of {@code host} that waits. Runs a batch ahead of its task, and returns whether there was one. */
    boolean tryRunBatchFor(StageHost host, Deadline deadline) {
        Queue<RunningStage> ready = new ArrayDeque<>();
        for (RunningStage station : stations) {
            List<Object> batch = station.host == host ? flow.startBatchAheadOfTask(station, ready) : List.of();
            if (!batch.isEmpty()) {
                runBatch(station, batch, true, ready);
                schedule(ready, deadline);
                return true;
            }
        }
        return false;
    }

    /** It may return early. It returns false if the wait is part of a cycle, which the caller must break. */
    private boolean await(Goal goal, Deadline deadline) throws InterruptedException {
        if (WorkerWait.isNeeded()) {
            return new WorkerWait(this, goal).await(deadline);
        }
        rescueDropped(deadline);
        Blocking.managed(() -> flow.await(goal, deadline));
        return true;
    }

    private static IllegalStateException cannotClose() {
        return new IllegalStateException("a handler cannot close its own pipeline, or any other that waits for it");
    }

    /**
     * A station that the executor rejects runs on the calling thread, so that no event is stranded. The caller's
     * interrupt is not meant for that handler, so it is put aside meanwhile. A caller whose time is over leaves the
     * station to the next.
     */
    private void schedule(Queue<RunningStage> ready, Deadline deadline) {
        boolean interrupted = false;
        for (RunningStage station = ready.poll(); station != null; station = ready.poll()) {
            if (trySubmit(station)) {
                continue;
            }
            if (deadline.hasPassed()) {
                flow.noteDropped(station);
            } else {
                interrupted |= Thread.interrupted();
                runScheduledBatch(station, ready);
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean trySubmit(RunningStage station) {
        try {
            // With a key, the executor's merging carries weak updates from one batch to the next.
            station.host.submitWithoutWaiting(station.stage.serial ? station : null, new BatchTask(station));
            return true;
        } catch (RejectedExecutionException rejected) {
            return false;
        }
    }

    private void runScheduledBatch(RunningStage station, Queue<RunningStage> ready) {
        List<Object> batch = flow.startScheduledBatch(station, ready);
        if (!batch.isEmpty()) {
            runBatch(station, batch, false, ready);
        }
    }

    /**
     * Leaves in {@code ready} the stations that the caller must schedule. It submits what it can before any user code
     * runs, since that may take long.
     */
    private void runBatch(RunningStage station, List<Object> batch, boolean aheadOfTask, Queue<RunningStage> ready) {
        ready.removeIf(this::trySubmit);
        List<Dispatcher> handled = handledByCaller();
        handled.add(this);
        try {
            station.carryWeakUpdates(aheadOfTask);
            List<Object> results = station.callbacks.handle(batch);
            List<Object> refused = flow.passOn(station, batch.size(), results, ready);
            if (!refused.isEmpty()) {
                ready.removeIf(this::trySubmit);
                reportRefused(requireNonNull(station.next), refused);
            }
        } finally {
            handled.remove(handled.size() - 1);
        }
        // Only now, so that closing also waits for what was shed.
        flow.endBatch(station, ready);
    }

    private void reportRefused(RunningStage station, List<Object> events) {
        if (flow.isAbandoned()) {
            station.callbacks.reportAbandoned(events);
        } else {
            station.callbacks.shed(events);
        }
    }

    /** Takes one batch of a station, unless a waiting worker has left none. */
    private final class BatchTask implements StageHost.DroppableTask {
        private final RunningStage station;

        BatchTask(RunningStage station) {
            this.station = station;
        }

        @Override
        public void run() {
            Queue<RunningStage> ready = new ArrayDeque<>();
            runScheduledBatch(station, ready);
            schedule(ready, Deadline.NEVER);
        }

        @Override
        public void dropped() {
            flow.noteDropped(station);
        }
    }
}
