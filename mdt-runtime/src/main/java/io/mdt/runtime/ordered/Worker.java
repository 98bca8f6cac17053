package io.mdt.runtime.ordered;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import io.mdt.runtime.internal.Sleeper;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One thread's loop: run the concurrent requests of its queue, and meet the others at the sequential ones. */
final class Worker {
    private static final long SPIN_NANOS = MICROSECONDS.toNanos(50);
    private static final int MOST_YIELDS = 16;
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    final RequestQueue queue;
    final Sleeper sleeper = new Sleeper();

    private final WorkerPool pool;
    private final int number;

    // Only its own thread touches these.
    private long pulledAfterMeeting = -1;
    private boolean unmerged;

    Worker(WorkerPool pool, int number, int capacity) {
        this.pool = pool;
        this.number = number;
        this.queue = new RequestQueue(capacity);
    }

    void run() {
        while (!pool.isClosed() || !queue.isEmpty()) {
            long head = queue.head();
            Request<?> request = queue.peek(head);
            if (request == null) {
                await(() -> !queue.isEmpty() || pool.isClosed());
            } else if (request.meeting != null) {
                meet(request, request.meeting);
                take(head);
            } else if (take(head)) {
                runConcurrent(request);
            }
        }
        while (steals() && trySteal(() -> false)) {
            // Closing is no reason to leave the rest of the log to fewer workers.
        }
        mergeOwn();
    }

    private boolean take(long head) {
        boolean taken = queue.tryTake(head);
        pool.roomMadeIn(queue);
        return taken;
    }

    /** Taking it may have uncovered another request, or used up the wake-up that was meant for another. */
    private void runConcurrent(Request<?> request) {
        if (pool.hasSleepingThief() && findVictim() != null) {
            pool.wakeThief();
        }
        runWithFreshViews(request);
        request.reply();
    }

    /** Even a worker that meets nobody waits for its thieves, who hold requests that came earlier. */
    private void meet(Request<?> request, int[] workers) {
        await(() -> !queue.hasThieves());
        if (!request.arrive()) {
            await(request::isOver);
            return;
        }
        pool.merging.mergeAll();
        pool.countMeeting();
        if (request.hasWork()) {
            runWithFreshViews(request);
            mergeOwn();
            pool.countMeeting();
        }
        request.end();
        for (int worker : workers) {
            pool.workers[worker].sleeper.wake();
        }
        request.reply();
    }

    /** Whatever a request conflicts with was merged at a meeting, so it is enough to pull if there has been one. */
    private void runWithFreshViews(Request<?> request) {
        long meetings = pool.meetings();
        if (meetings != pulledAfterMeeting) {
            pulledAfterMeeting = meetings;
            pool.merging.pull();
        }
        // The submitter reads this object's cache line for each request, so it is not written without need.
        if (!unmerged) {
            unmerged = true;
        }
        // An interrupt that one request leaves must not reach whichever this worker happens to run next.
        Thread.interrupted();
        request.run(pool.fatalError);
    }

    private void mergeOwn() {
        if (unmerged) {
            unmerged = false;
            pool.merging.merge();
        }
    }

    private void await(BooleanSupplier ready) {
        if (ready.getAsBoolean()) {
            return;
        }
        BooleanSupplier worthWaking = steals() ? () -> ready.getAsBoolean() || findVictim() != null : ready;
        while (!ready.getAsBoolean()) {
            if (steals() && trySteal(ready)) {
                continue;
            }
            if (!waitAwake(worthWaking)) {
                mergeOwn();
                queue.forgetTaken();
                Thread.interrupted();
                pool.sleep(sleeper, worthWaking);
            }
        }
    }

    /** With more workers than cores, spinning would only keep from its core the very worker that is waited for. */
    @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on the yield.
    private boolean waitAwake(BooleanSupplier ready) {
        if (pool.waiting == Waiting.BARRIER) {
            return ready.getAsBoolean();
        }
        if (pool.workers.length <= CORES) {
            return Sleeper.spin(ready, SPIN_NANOS);
        }
        for (int yields = 0; yields < MOST_YIELDS && !ready.getAsBoolean(); yields++) {
            Thread.yield();
        }
        return ready.getAsBoolean();
    }

    private boolean steals() {
        return pool.waiting == Waiting.STEALING;
    }

    /** Returns the next worker whose first request is concurrent, with this one last. It only reads, optimistically. */
    private @Nullable Worker findVictim() {
        for (int step = 1; step <= pool.workers.length; step++) {
            Worker worker = pool.workers[(number + step) % pool.workers.length];
            if (worker.queue.canBeRobbed()) {
                return worker;
            }
        }
        return null;
    }

    /**
     * Returns whether there was anything to steal. It asks {@code ready} after it has chosen a request: if the end of
     * this worker's own meeting uncovered that, stealing it would hold up all that is behind the meeting here.
     */
    private boolean trySteal(BooleanSupplier ready) {
        Worker victim = findVictim();
        if (victim == null) {
            return false;
        }
        long head = victim.queue.head();
        Request<?> request = victim.queue.peek(head);
        if (request != null && request.meeting == null && !ready.getAsBoolean()) {
            steal(victim, head, request);
        }
        return true;
    }

    private void steal(Worker victim, long head, Request<?> request) {
        if (victim.queue.trySteal(head)) {
            pool.roomMadeIn(victim.queue);
            runConcurrent(request);
        }
        victim.queue.thiefLeaves();
        victim.sleeper.wake();
    }
}
