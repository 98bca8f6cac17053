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

    // Only the worker's own thread touches these.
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

    /**
     * Runs a concurrent request that this worker has taken, and replies. First it wakes a sleeping worker if there is
     * more to steal: taking this request may have uncovered another, or used up the wake-up that was meant for another.
     */
    private void runConcurrent(Request<?> request) {
        if (pool.hasSleepingThief() && findVictim() != null) {
            pool.wakeThief();
        }
        runWithFreshViews(request);
        request.reply();
    }

    /**
     * Arrives at a meeting and returns when it is over. The last worker to arrive merges all views and runs the
     * request. Each worker first waits for the thieves of its queue, even if it is alone in the meeting, since they
     * hold requests that came earlier.
     */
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

    /**
     * Runs a request, and pulls first if there has been a meeting since this worker last pulled. That is enough, since
     * whatever the request conflicts with was merged at a meeting.
     */
    private void runWithFreshViews(Request<?> request) {
        long meetings = pool.meetings();
        if (meetings != pulledAfterMeeting) {
            pulledAfterMeeting = meetings;
            pool.merging.pull();
        }
        // The submitter reads this object's cache line for each request, so the flag is written only when it changes.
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

    /**
     * Waits briefly without parking, and returns whether {@code ready} is true. With more workers than cores it yields,
     * since spinning would only keep from its core the very worker that is waited for.
     */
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

    /**
     * Returns the next worker whose first request is concurrent, trying this one last, or null if there is none. It
     * only reads, so the request may be gone by the time the caller tries to take it.
     */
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
     * Tries to steal and run one request, and returns whether there was anything to steal. It gives up if
     * {@code ready}, the condition that this worker waits for, is true once it has chosen a request. The end of this
     * worker's own meeting may be what uncovered that request, and stealing it would hold up all that is behind the
     * meeting in this worker's queue.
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
