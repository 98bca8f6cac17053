package io.mdt.runtime.ordered;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.mdt.runtime.internal.Merging;
import io.mdt.runtime.internal.Sleeper;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The workers, and what they share with each other and with the submitter. */
final class Team {
    /** A submitter is woken only for a half-empty queue. This is how soon it finds less room by itself. */
    private static final long ROOM_CHECK_NANOS = MILLISECONDS.toNanos(5);

    final Worker[] workers;
    final Waiting waiting;
    final Merging merging;

    private final Sleeper submitter = new Sleeper();
    /** Counted after a meeting's merges and before it is over, so a later request's worker sees the change. */
    private final AtomicLong meetings = new AtomicLong();
    /** A thief counts itself before its last look at the queues, so whoever changes one after that sees the count. */
    private final AtomicInteger sleepingThieves = new AtomicInteger();

    /** The queue in which the submitter waits for room. */
    private volatile @Nullable RequestQueue full;
    /** Set after the last request is queued. */
    private volatile boolean closed;

    Team(int size, int capacity, Waiting waiting, Merging merging) {
        this.waiting = waiting;
        this.merging = merging;
        this.workers = IntStream.range(0, size)
                .mapToObj(number -> new Worker(this, number, capacity))
                .toArray(Worker[]::new);
    }

    /** For the submitter. */
    void awaitRoom(int worker) throws InterruptedException {
        RequestQueue queue = workers[worker].queue;
        while (!queue.hasRoom()) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            full = queue;
            submitter.sleep(queue::isHalfEmpty, ROOM_CHECK_NANOS);
            full = null;
        }
    }

    void roomMadeIn(RequestQueue queue) {
        if (full == queue && queue.isHalfEmpty()) {
            submitter.wake();
        }
    }

    /** Queues a request, and wakes a worker that can start on it. For the submitter. */
    void add(int worker, Request<?> request) {
        RequestQueue queue = workers[worker].queue;
        Sleeper owner = workers[worker].sleeper;
        queue.add(request);
        // An owner that sleeps with earlier requests in its queue is at a meeting, and has no use for this one yet.
        boolean wokeOwner = owner.isAsleep() && queue.size() <= 1 && owner.wake();
        if (!wokeOwner && hasSleepingThief() && queue.canBeRobbed()) {
            wakeThief();
        }
    }

    /** Parks a worker once, unless it is worth waking already. */
    void sleep(Sleeper sleeper, BooleanSupplier worthWaking) {
        int thieves = waiting == Waiting.STEALING ? 1 : 0;
        sleepingThieves.addAndGet(thieves);
        sleeper.sleep(worthWaking, Sleeper.FOREVER);
        sleepingThieves.addAndGet(-thieves);
    }

    boolean hasSleepingThief() {
        return sleepingThieves.get() > 0;
    }

    void wakeThief() {
        for (Worker worker : workers) {
            if (worker.sleeper.wake()) {
                return;
            }
        }
    }

    void countMeeting() {
        if (!merging.isEmpty()) {
            meetings.incrementAndGet();
        }
    }

    long meetings() {
        return meetings.get();
    }

    void close() {
        closed = true;
        for (Worker worker : workers) {
            worker.sleeper.wake();
        }
    }

    boolean isClosed() {
        return closed;
    }
}
