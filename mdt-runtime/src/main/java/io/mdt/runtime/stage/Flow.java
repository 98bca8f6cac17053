package io.mdt.runtime.stage;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Where a pipeline's events are. One lock guards all its stations, and no user code runs under it. Each change adds to
 * {@code ready} the stations that can now take a batch, and the caller must see that they do.
 */
final class Flow {
    /** The longest wait, after which the caller checks that the executor has not dropped a station's task. */
    private static final long CHECK_NANOS = MILLISECONDS.toNanos(100);

    private final List<Station> stations;
    private final Station first;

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

    Flow(List<Station> stations) {
        this.stations = stations;
        this.first = stations.get(0);
    }

    Entry enter(Object event, IfFull ifFull, Queue<Station> ready) {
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

    /** Returns the station's next batch, which is empty if it cannot take one after all. */
    List<Object> startBatch(Station station, Queue<Station> ready) {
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
            return batch;
        } finally {
            lock.unlock();
        }
    }

    /** Hands a batch's results to the next station, and returns those that it sheds. */
    List<Object> passOn(Station station, int batchSize, List<Object> results, Queue<Station> ready) {
        lock.lock();
        try {
            List<Object> shed = station.passOn(batchSize, results);
            collectReady(ready);
            return shed;
        } finally {
            lock.unlock();
        }
    }

    void endBatch(Station station, Queue<Station> ready) {
        lock.lock();
        try {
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

    /** Waits a while for room in the first queue, or for the close. */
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
    }

    /** Refuses further events. */
    void close() {
        lock.lock();
        try {
            checkCallerIsNoHandler("close");
            closed = true;
            changed.signalAll();
        } finally {
            lock.unlock();
        }
    }

    /** Waits a while for the last event to leave a closed pipeline, and returns whether it has. */
    @SuppressWarnings("WaitNotInLoop") // The caller loops.
    boolean awaitIdle() throws InterruptedException {
        lock.lock();
        try {
            if (!isIdle()) {
                changed.awaitNanos(CHECK_NANOS);
            }
            return isIdle();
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
}
