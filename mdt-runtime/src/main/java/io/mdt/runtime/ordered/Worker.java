package io.mdt.runtime.ordered;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import io.mdt.runtime.internal.Sleeper;
import java.util.function.BooleanSupplier;

/** One thread's loop: run the concurrent requests of its queue, and meet the others at the sequential ones. */
final class Worker {
    private static final long SPIN_NANOS = MICROSECONDS.toNanos(50);

    final RequestQueue queue;
    final Sleeper sleeper = new Sleeper();

    private final Team team;
    private final int number;

    // Only its own thread touches these.
    private long pulledAfterMeeting = -1;
    private boolean unmerged;

    Worker(Team team, int number, int capacity) {
        this.team = team;
        this.number = number;
        this.queue = new RequestQueue(capacity);
    }

    void run() {
        while (!team.isClosed() || !queue.isEmpty()) {
            long head = queue.head();
            Request<?> request = queue.peek(head);
            if (request == null) {
                await(() -> !queue.isEmpty() || team.isClosed());
            } else if (request.meeting != null) {
                meet(request, request.meeting);
                take(queue, head);
            } else if (take(queue, head)) {
                runConcurrent(request);
            }
        }
        mergeOwn();
    }

    private boolean take(RequestQueue from, long head) {
        boolean taken = from.tryTake(head);
        team.roomMadeIn(from);
        return taken;
    }

    private void runConcurrent(Request<?> request) {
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
        team.merging.mergeAll();
        team.countMeeting();
        if (request.hasWork()) {
            runWithFreshViews(request);
            mergeOwn();
            team.countMeeting();
        }
        request.end();
        for (int worker : workers) {
            team.workers[worker].sleeper.wake();
        }
        request.reply();
    }

    /** Whatever a request conflicts with was merged at a meeting, so it is enough to pull if there has been one. */
    private void runWithFreshViews(Request<?> request) {
        long meetings = team.meetings();
        if (meetings != pulledAfterMeeting) {
            pulledAfterMeeting = meetings;
            team.merging.pull();
        }
        unmerged = true;
        // An interrupt that one request leaves must not reach whichever this worker happens to run next.
        Thread.interrupted();
        request.run();
    }

    private void mergeOwn() {
        if (unmerged) {
            unmerged = false;
            team.merging.merge();
        }
    }

    private void await(BooleanSupplier ready) {
        if (ready.getAsBoolean()) {
            return;
        }
        boolean steals = team.waiting == Waiting.STEALING;
        BooleanSupplier worthWaking = steals ? () -> ready.getAsBoolean() || findVictim() != this : ready;
        while (!ready.getAsBoolean()) {
            if (steals && stealFrom(findVictim())) {
                continue;
            }
            if (!Sleeper.spin(worthWaking, team.waiting == Waiting.BARRIER ? 0 : SPIN_NANOS)) {
                mergeOwn();
                Thread.interrupted();
                sleeper.sleep(worthWaking, Sleeper.FOREVER);
            }
        }
    }

    /** Returns the next worker whose first request is concurrent, or else this one. It only reads, optimistically. */
    private Worker findVictim() {
        for (int step = 1; step < team.workers.length; step++) {
            Worker other = team.workers[(number + step) % team.workers.length];
            Request<?> first = other.queue.peek(other.queue.head());
            if (first != null && first.meeting == null) {
                return other;
            }
        }
        return this;
    }

    private boolean stealFrom(Worker victim) {
        long head = victim.queue.head();
        Request<?> request = victim.queue.peek(head);
        if (victim == this || request == null || request.meeting != null) {
            return false;
        }
        victim.queue.thiefArrives();
        if (take(victim.queue, head)) {
            runConcurrent(request);
        }
        victim.queue.thiefLeaves();
        victim.sleeper.wake();
        return true;
    }
}
