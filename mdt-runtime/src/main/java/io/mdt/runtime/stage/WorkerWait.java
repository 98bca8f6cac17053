package io.mdt.runtime.stage;

import io.mdt.core.internal.Deadline;
import io.mdt.runtime.internal.Blocking;
import io.mdt.runtime.internal.Sleeper;
import io.mdt.runtime.internal.StageHost;
import io.mdt.runtime.internal.StageHosts;
import io.mdt.runtime.stage.PipelineState.Goal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One wait for a pipeline by a thread that pipelines may themselves need: an executor's worker, or any thread that is
 * in a handler.
 *
 * <p><b>The problem.</b> Such a thread cannot simply sleep. If all workers wait for room in a pipeline, none is left to
 * make it. And if the handlers of two pipelines wait for room in each other, no number of workers helps.
 *
 * <p><b>Who waits for whom.</b> A wait is listed with each pipeline whose handler the thread is in, as an edge from
 * that pipeline to the target. Following the edges from the target gives all pipelines on which the wait depends. The
 * thread watches them, and after each change to one of them it
 *
 * <ol>
 *   <li>returns, if it has reached its goal;
 *   <li>reports a cycle, if the edges lead back to a pipeline whose handler it is in. A {@code put} breaks the cycle by
 *       overfilling the queue. A {@code close} leaves that to a {@code put} in the cycle, and fails if there is none;
 *   <li>runs a batch of one of those pipelines, if a stage on its own executor can take one;
 *   <li>or else sleeps.
 * </ol>
 *
 * <p><b>Across executors.</b> A stage on another executor may be queued behind a worker of that one, which in turn
 * waits for a stage that is queued behind this thread. So in step 3 the thread also follows the waits of the other
 * executor's {@link WaitingWorkers}. Those may lead upstream, to a pipeline that feeds one whose handler this thread is
 * in. Running its batches would make a cycle where the pipelines have none, and overfill a queue without bound. A
 * pipeline is usually built after those that it feeds, so while every wait in sight is for an older pipeline, the
 * thread runs only pipelines that are older than all that it holds up. That is enough: no such wait holds up the oldest
 * target, and any of them may run it.
 *
 * <p><b>No change is missed.</b> The thread lists itself as a watcher before it reads a pipeline's state or edges, and
 * whoever changes those reads the watchers afterwards. The lists are volatile, so one of the two sees the other.
 *
 * <p><b>Rejected.</b> Letting every worker overfill the queue would not bound the memory that one long task can fill.
 * Adding a thread for each worker that waits would break the executor's promise of a fixed number.
 */
final class WorkerWait {
    private final Dispatcher target;
    private final Goal goal;
    /** The pipelines that cannot finish a batch until this wait is over. */
    private final List<Dispatcher> heldUp = List.copyOf(Dispatcher.handledByCaller());

    private final @Nullable StageHost host = StageHosts.ofCaller();
    private final @Nullable WaitingWorkers ownWorkers = host == null ? null : WaitingWorkers.of(host);

    /** The lists of watchers that this wait has joined. Only the waiting thread touches the set. */
    private final Set<List<WorkerWait>> watched = Collections.newSetFromMap(new IdentityHashMap<>());

    private final Sleeper sleeper = new Sleeper();
    /** Set by whoever changes a watched pipeline, and cleared by the waiting thread before it looks. */
    private volatile boolean changed;

    WorkerWait(Dispatcher target, Goal goal) {
        this.target = target;
        this.goal = goal;
    }

    /** Returns whether the calling thread is a worker or in a handler, and so must wait through this class. */
    static boolean isNeeded() {
        return StageHosts.ofCaller() != null || !Dispatcher.handledByCaller().isEmpty();
    }

    /** Returns true at the goal or the deadline, and false if the caller must break a cycle of waits. */
    boolean await(Deadline deadline) throws InterruptedException {
        try {
            for (Dispatcher pipeline : heldUp) {
                pipeline.waitsOfHandlers.add(this);
                pipeline.state.wakeWatchers();
            }
            if (ownWorkers != null) {
                ownWorkers.add(this);
            }
            return workOrSleep(deadline);
        } finally {
            heldUp.forEach(pipeline -> pipeline.waitsOfHandlers.remove(this));
            if (ownWorkers != null) {
                ownWorkers.waits.remove(this);
            }
            watched.forEach(watchers -> watchers.remove(this));
        }
    }

    /** Makes the waiting thread check the watched pipelines again. Any thread may call it. */
    void wake() {
        changed = true;
        sleeper.wake();
    }

    private boolean workOrSleep(Deadline deadline) throws InterruptedException {
        while (true) {
            changed = false;
            List<Dispatcher> runnable = watchAndChooseRunnable();
            if (target.state.hasReached(goal) || deadline.hasPassed()) {
                return true;
            }
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            if (!heldUp.isEmpty()
                    && watchAlong(this::waitsThatWillNotYield).stream().anyMatch(heldUp::contains)) {
                return false;
            }
            if (!tryWork(runnable, deadline)) {
                Blocking.managed(() -> sleeper.sleep(() -> changed, deadline.nanosLeft()));
            }
        }
    }

    /** Watches all pipelines on which this wait depends, and returns those whose batches the thread may run. */
    private List<Dispatcher> watchAndChooseRunnable() {
        List<WorkerWait> inSight = new ArrayList<>(List.of(this));
        List<Dispatcher> awaited = watchAlong(pipeline -> {
            List<WorkerWait> waits = waitsThatCanDelay(pipeline);
            inSight.addAll(waits);
            return waits;
        });
        if (inSight.stream().allMatch(wait -> wait.target.isOlderThanAll(wait.heldUp))) {
            awaited.removeIf(pipeline -> !pipeline.isOlderThanAll(heldUp));
        }
        return awaited;
    }

    /** Watches the target and each pipeline to which the edges lead, and returns them, the nearest first. */
    private List<Dispatcher> watchAlong(Function<Dispatcher, List<WorkerWait>> edgesFrom) {
        List<Dispatcher> reached = new ArrayList<>(List.of(target));
        for (int index = 0; index < reached.size(); index++) {
            Dispatcher pipeline = reached.get(index);
            watch(pipeline.state.watchers);
            for (WorkerWait edge : edgesFrom.apply(pipeline)) {
                if (!reached.contains(edge.target)) {
                    reached.add(edge.target);
                }
            }
        }
        return reached;
    }

    /** Returns the waits of the pipeline's handlers, and those of other executors' workers that it may need. */
    private List<WorkerWait> waitsThatCanDelay(Dispatcher pipeline) {
        List<WorkerWait> waits = new ArrayList<>(pipeline.waitsOfHandlers);
        for (WaitingWorkers workers : pipeline.waitingWorkers) {
            if (workers != ownWorkers) {
                watch(workers.watchers);
                waits.addAll(workers.waits);
            }
        }
        return waits;
    }

    /**
     * Returns the waits of the pipeline's handlers, except those that would break a cycle in this one's place: a wait
     * to close leaves that to the waits for room.
     */
    private List<WorkerWait> waitsThatWillNotYield(Dispatcher pipeline) {
        return pipeline.waitsOfHandlers.stream()
                .filter(wait -> goal == Goal.ROOM || wait.goal == Goal.IDLE)
                .toList();
    }

    private void watch(List<WorkerWait> watchers) {
        if (watched.add(watchers)) {
            watchers.add(this);
        }
    }

    private boolean tryWork(List<Dispatcher> pipelines, Deadline deadline) {
        for (Dispatcher pipeline : pipelines) {
            if (pipeline.rescueDropped(deadline) || (host != null && pipeline.tryRunBatchFor(host, deadline))) {
                return true;
            }
        }
        return false;
    }
}
