package io.mdt.runtime.stage;

import io.mdt.runtime.internal.StageHost;
import io.mdt.runtime.internal.StageHosts;
import io.mdt.runtime.keyed.KeyedExecutor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * A stage of a running pipeline: its queue, and the rule for when it may take a batch. Its events are untyped, since
 * the builder has checked that the stages fit. Its state is guarded by the lock of the {@link PipelineState}.
 *
 * <p>A stage never waits for room. It reserves room in the next queue before it takes a batch, and while there is none,
 * it is simply not scheduled.
 */
final class RunningStage {
    /** A queue that has held more events than this gives up its array when it is empty. */
    private static final int MOST_SLOTS_KEPT = 1024;

    final Stage settings;
    final Callbacks callbacks;
    final StageHost host;
    final @Nullable RunningStage next;

    /** Whether a task is on its way to take a batch. One at a time is enough, since each schedules the next. */
    boolean scheduled;

    private final int parallelism;
    private Queue<Object> queue = new ArrayDeque<>();
    private boolean hasLargeArray;
    /** The room that the stage before this one has reserved for its running batches. */
    private int reserved;

    private int running;

    /**
     * Whether the latest batch was run by a waiting worker, ahead of the stage's task. Only the running batch of a
     * serial stage touches it. The lock orders each such batch before the next.
     */
    private boolean lastRanAheadOfTask;

    RunningStage(Stage settings, Callbacks callbacks, KeyedExecutor executor, @Nullable RunningStage next) {
        this.settings = settings;
        this.callbacks = callbacks;
        this.host = StageHosts.of(executor);
        this.next = next;
        this.parallelism = settings.serial ? 1 : executor.workers();
    }

    /** Returns the number of free places in the queue, which is negative if the queue is overfilled. */
    int room() {
        return settings.capacity - queue.size();
    }

    boolean isFull() {
        return room() <= 0;
    }

    boolean mustShed() {
        return settings.onShed != null && isFull();
    }

    boolean isIdle() {
        return queue.isEmpty() && running == 0;
    }

    void add(Object event) {
        queue.add(event);
        hasLargeArray |= queue.size() > MOST_SLOTS_KEPT;
    }

    List<Object> takeAll() {
        List<Object> events = List.copyOf(queue);
        queue.clear();
        shrinkIfEmpty();
        return events;
    }

    boolean needsTask() {
        return !scheduled && canStart();
    }

    boolean canStart() {
        return !queue.isEmpty() && running < parallelism && roomInNext() > 0;
    }

    /**
     * Takes a batch from the queue, and reserves room for it in the next. The batch is one thread's share of the events
     * that can move on: one under light load, for latency, and many under heavy load. Taking more, of the queue or of
     * the room in the next, would leave the other threads idle.
     */
    List<Object> startBatch() {
        int movable = Math.min(queue.size(), roomInNext());
        int share = (movable - 1) / parallelism + 1;
        int size = Math.min(share, settings.maxBatch);
        List<Object> batch = new ArrayList<>(size);
        while (batch.size() < size) {
            batch.add(queue.remove());
        }
        shrinkIfEmpty();
        running++;
        if (next != null) {
            next.reserved += size;
        }
        return Collections.unmodifiableList(batch);
    }

    /**
     * Makes sure that a serial stage's batch sees the weak updates of the earlier ones. It is called before the
     * handler, without the lock. The executor carries weak updates only from one task of a key to the next. A batch
     * that a waiting worker runs ahead of the stage's task is no such task, so it and the batch after it merge and pull
     * for themselves.
     */
    void carryWeakUpdates(boolean aheadOfTask) {
        if (settings.serial && (aheadOfTask || lastRanAheadOfTask)) {
            lastRanAheadOfTask = aheadOfTask;
            host.mergeAllAndPull();
        }
    }

    /** Hands a batch's results to the next stage, and returns those that it sheds. */
    List<Object> passOn(int batchSize, List<Object> results) {
        List<Object> shed = new ArrayList<>();
        if (next != null) {
            next.reserved -= batchSize;
            for (Object result : results) {
                if (next.mustShed()) {
                    shed.add(result);
                } else {
                    next.add(result);
                }
            }
        }
        return shed;
    }

    void endBatch() {
        running--;
    }

    private void shrinkIfEmpty() {
        if (hasLargeArray && queue.isEmpty()) {
            queue = new ArrayDeque<>();
            hasLargeArray = false;
        }
    }

    private int roomInNext() {
        if (next == null || next.settings.onShed != null) {
            return Integer.MAX_VALUE;
        }
        return next.room() - next.reserved;
    }
}
