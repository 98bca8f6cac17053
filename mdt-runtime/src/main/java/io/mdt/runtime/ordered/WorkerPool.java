package io.mdt.runtime.ordered;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.mdt.core.Mergeable;
import io.mdt.core.internal.Failures;
import io.mdt.runtime.internal.Blocking;
import io.mdt.runtime.internal.Merging;
import io.mdt.runtime.internal.Sleeper;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The workers, and what they share with each other and with the submitter. */
final class WorkerPool {
    /**
     * How long a submitter that finds a queue full waits for it to be half empty, so that it does not wake for each
     * request. After that, one free place is enough.
     */
    private static final long PATIENCE_NANOS = MILLISECONDS.toNanos(5);

    final Worker[] workers;
    final Waiting waiting;
    final Merging merging;
    final FatalError fatalError = new FatalError();
    /** Whoever holds it is the submitter. */
    final SubmissionLock submitting = new SubmissionLock();

    private final Sleeper submitter = new Sleeper();
    /**
     * Tells workers when to pull. A meeting raises it after its merges and before it is over, so the worker of a later
     * request sees the change.
     */
    private final AtomicLong meetings = new AtomicLong();
    /**
     * How many workers sleep that would steal if they were woken. Each counts itself before its last look at the
     * queues, so whoever changes a queue after that sees the count.
     */
    private final AtomicInteger sleepingThieves = new AtomicInteger();

    /** The queue in which the submitter waits for room. */
    private volatile @Nullable RequestQueue full;
    /** The size of that queue at which the submitter wants to be woken. It writes this before {@link #full}. */
    private volatile int wakingSize;
    /** Set after the last request is queued. */
    private volatile boolean closed;

    WorkerPool(int size, int capacity, Waiting waiting, List<Mergeable<?>> merged) {
        this.waiting = waiting;
        this.merging = new Merging(merged, this::reportMergeFailure);
        this.workers = IntStream.range(0, size)
                .mapToObj(number -> new Worker(this, number, capacity))
                .toArray(Worker[]::new);
    }

    /** Waits until the worker's queue has room. Only the submitter calls it. */
    void awaitRoom(int worker) throws InterruptedException {
        RequestQueue queue = workers[worker].queue;
        if (queue.hasRoom()) {
            return;
        }
        submitting.noteLongHold();
        Blocking.managed(() -> {
            sleepUntilSize(queue, queue.capacity / 2, PATIENCE_NANOS);
            while (!queue.hasRoom()) {
                sleepUntilSize(queue, queue.capacity - 1, Sleeper.FOREVER);
            }
        });
    }

    private void sleepUntilSize(RequestQueue queue, int size, long nanos) throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        wakingSize = size;
        full = queue;
        submitter.sleep(() -> queue.size() <= size, nanos);
        full = null;
    }

    void roomMadeIn(RequestQueue queue) {
        if (full == queue && queue.size() <= wakingSize) {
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

    /** Parks the calling worker once, unless {@code worthWaking} is true already. */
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

    private void reportMergeFailure(Throwable failure) {
        fatalError.lookIn(failure);
        Failures.log("A merge between requests failed.", failure);
    }
}
