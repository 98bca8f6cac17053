package io.mdt.runtime.stage;

import static java.util.Objects.requireNonNull;

import io.mdt.runtime.stage.Flow.Entry;
import io.mdt.runtime.stage.Flow.IfFull;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.RejectedExecutionException;

/** Finds a thread for each batch that a {@link Flow} has ready: a worker of the station's executor, or else the caller. */
final class Dispatcher {
    private final List<Station> stations;
    private final Flow flow;

    Dispatcher(List<Station> stations) {
        this.stations = List.copyOf(stations);
        this.flow = new Flow(this.stations);
    }

    /** Returns the user's code of the first stage. */
    Callbacks entrance() {
        return stations.get(0).callbacks;
    }

    Entry enter(Object event, IfFull ifFull) {
        Queue<Station> ready = new ArrayDeque<>(1);
        Entry entry = flow.enter(event, ifFull, ready);
        schedule(ready);
        if (entry == Entry.SHED) {
            entrance().shed(List.of(event));
        }
        return entry;
    }

    /** Waits until the first queue may have room, or the pipeline is closed. */
    void awaitRoom() throws InterruptedException {
        rescueDropped();
        flow.awaitRoom();
    }

    /** Refuses further events, and waits until all others have passed. It keeps an interrupt for later. */
    void drain() {
        flow.close();
        boolean interrupted = false;
        boolean idle = false;
        while (!idle) {
            rescueDropped();
            try {
                idle = flow.awaitIdle();
            } catch (InterruptedException interrupt) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** {@code shutdownNow} may have taken a station's task. If it has not, a second task does no harm. */
    private void rescueDropped() {
        Queue<Station> orphans = new ArrayDeque<>();
        for (Station station : stations) {
            if (station.executor.isShutdown()) {
                orphans.add(station);
            }
        }
        schedule(orphans);
    }

    /**
     * A station that the executor rejects runs on the calling thread, so that no event is stranded. The caller's
     * interrupt is not meant for that handler, so it is put aside meanwhile.
     */
    private void schedule(Queue<Station> ready) {
        boolean interrupted = false;
        for (Station station = ready.poll(); station != null; station = ready.poll()) {
            if (!trySubmit(station)) {
                interrupted |= Thread.interrupted();
                runBatch(station, ready);
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean trySubmit(Station station) {
        Runnable task = () -> {
            Queue<Station> ready = new ArrayDeque<>();
            runBatch(station, ready);
            schedule(ready);
        };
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

    /**
     * Leaves in {@code ready} the stations that the caller must schedule. It submits what it can before any user code
     * runs, since that may take long.
     */
    private void runBatch(Station station, Queue<Station> ready) {
        List<Object> batch = flow.startBatch(station, ready);
        if (batch.isEmpty()) {
            return;
        }
        ready.removeIf(this::trySubmit);
        List<Object> results = station.callbacks.handle(batch);
        List<Object> shed = flow.passOn(station, batch.size(), results, ready);
        if (!shed.isEmpty()) {
            ready.removeIf(this::trySubmit);
            requireNonNull(station.next).callbacks.shed(shed);
        }
        // Only now, so that closing also waits for what was shed.
        flow.endBatch(station, ready);
    }
}
