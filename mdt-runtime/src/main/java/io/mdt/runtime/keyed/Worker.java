package io.mdt.runtime.keyed;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.mdt.runtime.internal.Sleeper;
import java.util.List;

/**
 * One thread's loop: run a key from its own lane, or else steal some, or else sleep.
 *
 * <p>Nobody is woken when a key becomes worth moving, or its worker stalls. So while keys wait in other lanes, an idle
 * worker <em>watches</em>: it sleeps only for a moment, and looks again.
 */
final class Worker {
    private static final int BATCHES_PER_SHIFT = 1 << 14;
    private static final long SPIN_NANOS = MICROSECONDS.toNanos(5);

    private static final long FIRST_WATCH_NANOS = MICROSECONDS.toNanos(50);
    private static final long LAST_WATCH_NANOS = MILLISECONDS.toNanos(1);

    final Lane lane;
    final Sleeper sleeper = new Sleeper();
    final ViewKeeper views;
    final TaskRunner runner;

    private final Scheduler scheduler;

    // Only its own thread touches these.
    private final Haul haul = new Haul();
    private final AbandonedKeys abandoned = new AbandonedKeys();
    private final Pacing pacing = new Pacing();
    private List<Worker> neighbours = List.of();
    /** A thief that found nothing stays away for a while, since each visit costs the victim its cache lines. */
    private long nextStealAt = System.nanoTime();

    Worker(Scheduler scheduler, Lane lane, ViewKeeper views) {
        this.scheduler = scheduler;
        this.lane = lane;
        this.views = views;
        this.runner = new TaskRunner(scheduler);
    }

    /** Works until the executor is shut down and every task is done. The other workers come nearest first. */
    void run(List<Worker> others) {
        neighbours = others;
        if (lane.owner != Lane.NO_OWNER) {
            lane.inbox.ownerThread = Thread.currentThread();
        }
        Batch batch = new Batch();
        boolean working = true;
        while (working) {
            working = runShift(batch);
        }
    }

    /**
     * Runs a number of batches, and returns whether there may be more. A loop that never returned could stay in compiled
     * code that HotSpot has retired for another worker's sake, whose calls then lead into the interpreter for good.
     */
    private boolean runShift(Batch batch) {
        for (int batches = 0; batches < BATCHES_PER_SHIFT; batches++) {
            if (!find(batch) && !awaitKey(batch)) {
                return false;
            }
            if (scheduler.balancing.sends()) {
                sendSpareKey();
            }
            if (batch.convoy == null) {
                runBatch(batch);
            } else {
                runConvoy(batch.convoy);
            }
        }
        return true;
    }

    private void runBatch(Batch batch) {
        KeyQueue key = requireNonNull(batch.key);
        views.beforeBatch(key);
        runner.run(batch);
        views.afterBatch(batch.size);
        if (key.home == lane) {
            abandoned.forget();
        } else {
            views.afterBatchAway(scheduler.ownerOf(key.home).views);
            batch.key = null;
            if (!abandoned.tryAdd(key) && key.home.endBatch(key)) {
                lane.adopt(List.of(key));
            }
        }
    }

    private void runConvoy(Convoy convoy) {
        views.beforeBatchAtHome();
        int tasks = runner.run(convoy, lane.lookout);
        views.afterBatch(tasks);
        abandoned.forget();
        if (pacing.isNapDueAfter(tasks) && lane.isCaughtUp()) {
            pacing.nap();
        }
    }

    private boolean find(Batch batch) {
        if (lane.next(batch)) {
            return true;
        }
        abandoned.forget();
        return scheduler.balancing.steals() && steal(batch);
    }

    private boolean steal(Batch batch) {
        long start = System.nanoTime();
        if (start - nextStealAt < 0) {
            return false;
        }
        for (Worker victim : neighbours) {
            if (victim.lane.steal(haul, start)) {
                // Sorting the victim's inbox is work that it would have had anyway, and no cost of the steal.
                if (!haul.sortedInbox) {
                    scheduler.costs.sampleSteal((System.nanoTime() - start) / haul.keys.size());
                }
                unload(batch);
                return true;
            }
            start = System.nanoTime();
        }
        scheduler.costs.foundNothingToMove();
        nextStealAt = start + FIRST_WATCH_NANOS;
        return false;
    }

    /** Starts the first key of the haul. The others join the run queue, where they can be stolen again. */
    private void unload(Batch batch) {
        List<KeyQueue> keys = haul.keys;
        runner.countSteals(keys.size());
        batch.startTurn(keys.get(0));
        lane.startStolenTurn(keys.subList(1, keys.size()));
        if (keys.size() > 1) {
            // A worker that looked while they were in no lane may have gone to sleep for good.
            scheduler.recruitWatcher();
        }
        haul.clear();
    }

    private void sendSpareKey() {
        if (!scheduler.hasIdleWorker()) {
            return;
        }
        for (Worker receiver : neighbours) {
            if (receiver.sleeper.isAsleep()) {
                KeyQueue key = lane.spare();
                if (key == null) {
                    scheduler.costs.foundNothingToMove();
                    return;
                }
                long start = System.nanoTime();
                receiver.lane.adopt(List.of(key));
                scheduler.wakeFor(receiver.lane.owner, true);
                scheduler.costs.sampleSteal(System.nanoTime() - start);
                runner.countSteals(1);
            }
        }
    }

    /** Returns false once there will never be another key. */
    private boolean awaitKey(Batch batch) {
        if (Sleeper.spin(() -> !lane.inbox.isEmpty(), SPIN_NANOS) && find(batch)) {
            return true;
        }
        views.merge();
        for (long watch = FIRST_WATCH_NANOS; !scheduler.isFinished(); watch = Math.min(2 * watch, LAST_WATCH_NANOS)) {
            sleep(watch);
            if (find(batch)) {
                // This worker may have been the one that watched, or that was woken for more than one key.
                if (scheduler.balancing.steals() && scheduler.hasIdleWorker() && (lane.hasWork() || othersHaveWork())) {
                    scheduler.recruitWatcher();
                }
                return true;
            }
        }
        return false;
    }

    private void sleep(long watchNanos) {
        Thread.interrupted();
        // It watches at first in any case, or each submission to a busy worker would have to wake it.
        boolean watching = (scheduler.balancing.steals() && watchNanos < LAST_WATCH_NANOS) || othersHaveWork();
        if (!watching) {
            lane.shrink();
        }
        scheduler.startSleep(watching);
        try {
            sleeper.sleep(
                    () -> lane.hasWork() || scheduler.isFinished() || (!watching && othersHaveWork()),
                    watching ? watchNanos : Sleeper.FOREVER);
        } finally {
            scheduler.endSleep(watching);
        }
    }

    private boolean othersHaveWork() {
        return scheduler.balancing.steals() && neighbours.stream().anyMatch(other -> other.lane.hasWork());
    }
}
