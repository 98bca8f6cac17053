package io.mdt.runtime.stage;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.mdt.core.internal.Failures;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Moves a pipeline's events from station to station. One lock guards them all: it is taken per batch, and no user code
 * runs under it. After each change, every station that can take a batch is scheduled.
 */
final class Flow {
    /** How often a waiting thread checks that the executor has not dropped a station's task. */
    private static final long CHECK_NANOS = MILLISECONDS.toNanos(100);

    private final List<Station> stations;
    private final Station first;
    private final BiConsumer<List<?>, Throwable> onFailure;

    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();

    // These are guarded by the lock.
    private final List<Thread> handlingThreads = new ArrayList<>();
    private boolean closed;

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

    Flow(List<Station> stations, BiConsumer<List<?>, Throwable> onFailure) {
        this.stations = List.copyOf(stations);
        this.first = stations.get(0);
        this.onFailure = onFailure;
    }

    Entry enter(Object event, IfFull ifFull) {
        Queue<Station> ready = new ArrayDeque<>(1);
        boolean queued;
        lock.lock();
        try {
            if (closed) {
                return Entry.CLOSED;
            }
            if (ifFull == IfFull.REFUSE && first.stage.onShed == null && first.isFull()) {
                return Entry.FULL;
            }
            queued = first.add(event);
            collectReady(ready);
        } finally {
            lock.unlock();
        }
        if (!queued) {
            shed(first, List.of(event));
        }
        schedule(ready);
        return queued ? Entry.QUEUED : Entry.SHED;
    }

    /** Waits until the first queue may have room, or the pipeline is closed. */
    @SuppressWarnings("WaitNotInLoop") // The caller loops.
    void awaitRoom() throws InterruptedException {
        lock.lockInterruptibly();
        try {
            checkCallerIsNoHandler("wait for room in");
            if (!closed && first.isFull()) {
                changed.awaitNanos(CHECK_NANOS);
            }
        } finally {
            lock.unlock();
        }
        rescueDropped();
    }

    /** Refuses further events, and waits until all others have passed. It keeps an interrupt for later. */
    void drain() {
        boolean interrupted = false;
        boolean idle = false;
        while (!idle) {
            try {
                idle = closeAndAwaitIdle();
            } catch (InterruptedException interrupt) {
                interrupted = true;
            }
            rescueDropped();
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    @SuppressWarnings("WaitNotInLoop") // The caller loops.
    private boolean closeAndAwaitIdle() throws InterruptedException {
        lock.lock();
        try {
            checkCallerIsNoHandler("close");
            if (!closed) {
                closed = true;
                changed.signalAll();
            }
            if (!isIdle()) {
                changed.awaitNanos(CHECK_NANOS);
            }
            return isIdle();
        } finally {
            lock.unlock();
        }
    }

    /** An executor that was shut down at once has handed back its tasks, so the caller does their work. */
    private void rescueDropped() {
        for (Station station : stations) {
            if (station.executor.isTerminated()) {
                runBatchAndSchedule(station);
            }
        }
    }

    /** A station that the executor rejects runs on the calling thread, so that no event is stranded. */
    private void schedule(Queue<Station> ready) {
        for (Station station = ready.poll(); station != null; station = ready.poll()) {
            if (!trySubmit(station)) {
                runBatch(station, ready);
            }
        }
    }

    private boolean trySubmit(Station station) {
        Runnable task = () -> runBatchAndSchedule(station);
        try {
            if (station.stage.serial) {
                // With a key, the executor's merging carries weak updates from one batch to the next.
                station.executor.execute(station, task);
            } else {
                station.executor.execute(task);
            }
            return true;
        } catch (RejectedExecutionException rejected) {
            return false;
        }
    }

    private void runBatchAndSchedule(Station station) {
        Queue<Station> ready = new ArrayDeque<>();
        runBatch(station, ready);
        schedule(ready);
    }

    /** Leaves in {@code ready} the stations that the caller must schedule. */
    private void runBatch(Station station, Queue<Station> ready) {
        List<Object> batch = startBatch(station, ready);
        if (batch.isEmpty()) {
            return;
        }
        ready.removeIf(this::trySubmit);
        List<Object> results = new ArrayList<>();
        try {
            station.handler.handle(batch, result -> results.add(requireNonNull(result, "event")));
        } catch (Throwable failure) {
            report(batch, failure);
        }
        endBatch(station, batch.size(), results, ready);
    }

    private List<Object> startBatch(Station station, Queue<Station> ready) {
        lock.lock();
        try {
            station.scheduled = false;
            if (!station.canStart()) {
                return List.of();
            }
            List<Object> batch = station.startBatch();
            handlingThreads.add(Thread.currentThread());
            if (station == first) {
                changed.signalAll();
            }
            collectReady(ready);
            return Collections.unmodifiableList(batch);
        } finally {
            lock.unlock();
        }
    }

    /** The batch counts as running until its shed results are reported, so that closing waits for that too. */
    @SuppressWarnings("LockNotBeforeTry") // Shedding never throws.
    private void endBatch(Station station, int batchSize, List<Object> results, Queue<Station> ready) {
        lock.lock();
        try {
            List<Object> shed = station.passOn(batchSize, results);
            if (!shed.isEmpty()) {
                lock.unlock();
                shed(requireNonNull(station.next), shed);
                lock.lock();
            }
            station.endBatch();
            handlingThreads.remove(Thread.currentThread());
            if (closed && isIdle()) {
                changed.signalAll();
            }
            collectReady(ready);
        } finally {
            lock.unlock();
        }
    }

    /** The later stations come first, since they make room for the earlier ones. */
    private void collectReady(Queue<Station> ready) {
        for (int index = stations.size() - 1; index >= 0; index--) {
            Station station = stations.get(index);
            if (!station.scheduled && station.canStart()) {
                ready.add(station);
                station.scheduled = true;
            }
        }
    }

    private boolean isIdle() {
        return stations.stream().allMatch(Station::isIdle);
    }

    private void checkCallerIsNoHandler(String action) {
        if (handlingThreads.contains(Thread.currentThread())) {
            throw new IllegalStateException(
                    "a handler cannot " + action + " its own pipeline, which would wait for it");
        }
    }

    private void shed(Station station, List<Object> events) {
        Consumer<Object> onShed = requireNonNull(station.stage.onShed);
        for (Object event : events) {
            try {
                onShed.accept(event);
            } catch (Throwable failure) {
                report(List.of(event), failure);
            }
        }
    }

    /** Hands a failure to the user's handler, and never throws. */
    void report(List<?> events, Throwable failure) {
        try {
            onFailure.accept(events, failure);
        } catch (Throwable handlerFailure) {
            Failures.log("A stage failed.", failure);
            Failures.log("The pipeline's failure handler threw.", handlerFailure);
        }
    }
}
