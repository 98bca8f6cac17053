package io.mdt.runtime.stage;

import io.mdt.runtime.keyed.KeyedExecutor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * A stage of a running pipeline: its queue, and the rule for when it may take a batch. Its events are untyped, since
 * the builder has checked that the stages fit. All state is guarded by the lock of the {@link Flow}.
 *
 * <p>A stage never waits for room. It reserves room in the next queue before it takes a batch, and while there is none,
 * it is simply not scheduled.
 */
final class Station {
    final Stage stage;
    final Callbacks callbacks;
    final KeyedExecutor executor;
    final @Nullable Station next;

    /** Whether a task is on its way to take a batch. One at a time is enough, since each schedules the next. */
    boolean scheduled;

    private final int parallelism;
    private final Queue<Object> queue = new ArrayDeque<>();
    /** The room that the stage before this one has reserved for its running batches. */
    private int reserved;

    private int running;

    Station(Stage stage, Callbacks callbacks, KeyedExecutor executor, @Nullable Station next) {
        this.stage = stage;
        this.callbacks = callbacks;
        this.executor = executor;
        this.next = next;
        this.parallelism = stage.serial ? 1 : executor.workers();
    }

    boolean isFull() {
        return queue.size() >= stage.capacity;
    }

    boolean mustShed() {
        return stage.onShed != null && isFull();
    }

    boolean isIdle() {
        return queue.isEmpty() && running == 0;
    }

    void add(Object event) {
        queue.add(event);
    }

    boolean canStart() {
        return !queue.isEmpty() && running < parallelism && roomInNext() > 0;
    }

    /**
     * Takes one thread's share of the events that can move on: one under light load, for latency, and many under heavy
     * load. Taking more, of the queue or of the room behind it, would leave the other threads idle.
     */
    List<Object> startBatch() {
        int movable = Math.min(queue.size(), roomInNext());
        int share = (movable - 1) / parallelism + 1;
        int size = Math.min(share, stage.maxBatch);
        List<Object> batch = new ArrayList<>(size);
        while (batch.size() < size) {
            batch.add(queue.remove());
        }
        running++;
        if (next != null) {
            next.reserved += size;
        }
        return Collections.unmodifiableList(batch);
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

    private int roomInNext() {
        if (next == null || next.stage.onShed != null) {
            return Integer.MAX_VALUE;
        }
        return next.stage.capacity - next.queue.size() - next.reserved;
    }
}
