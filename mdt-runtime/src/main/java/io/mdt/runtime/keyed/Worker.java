package io.mdt.runtime.keyed;

import io.mdt.runtime.internal.IndexSet;
import io.mdt.runtime.internal.Sleeper;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One thread's loop: find a key, run a batch of it, and sleep when there is none. */
final class Worker {
    private static final int STEPS_PER_SHIFT = 1 << 14;
    private static final long SPIN_NANOS = 5_000;

    final int index;
    final Lane lane;
    final Batch batch = new Batch();
    final Sleeper sleeper = new Sleeper();
    final AtomicLong steals = new AtomicLong();
    /** This worker itself while it is idle, which a sender may replace by a key. Otherwise null. */
    final AtomicReference<@Nullable Object> mailbox = new AtomicReference<>();
    /** The other workers, nearest first, if they are pinned. Only this worker touches it. */
    int[] neighbours = {};

    private final Scheduler scheduler;
    private final ViewKeeper views;
    private final BooleanSupplier isWoken;
    private int lastLaneSeen;

    Worker(int index, Scheduler scheduler) {
        this.index = index;
        this.scheduler = scheduler;
        this.lane = scheduler.lanes[index % scheduler.lanes.length];
        this.views = new ViewKeeper(scheduler.merging);
        this.isWoken = () -> !scheduler.idleWorkers.contains(index);
    }

    /** A shift that dies is begun again by the same thread, with the key that it held. That needs no memory. */
    void run() {
        while (batch.key != null || !scheduler.isFinished()) {
            try {
                runShift();
            } catch (Throwable failure) {
                scheduler.onFailure.accept(failure);
            }
        }
        views.merge();
    }

    /** A loop that never returned could stay in compiled code that HotSpot has retired for another worker's sake. */
    private void runShift() {
        for (int step = 0; step < STEPS_PER_SHIFT && (batch.key != null || !scheduler.isFinished()); step++) {
            Lane victim = batch.key == null && !hasOwnWork() ? findVictim() : null;
            if (batch.key != null) {
                runBatch(batch.key.home);
            } else if (victim != null) {
                steal(victim);
            } else if (hasOwnWork()) {
                lane.take(batch, false);
            } else {
                sleep();
            }
        }
    }

    private void runBatch(Lane home) {
        scheduler.timings.noteBatchStart(index);
        int receiver = scheduler.balancing.sends() ? scheduler.idleWorkers.firstFrom(index) : IndexSet.NONE;
        if (receiver != IndexSet.NONE && hasOwnWork()) {
            lane.offerSpareKey(scheduler.workers[receiver]);
        }
        boolean away = home != lane || scheduler.balancing == Balancing.SHARED_QUEUE;
        views.beforeBatch(away);
        batch.run(scheduler);
        views.afterBatch(batch.started, away ? scheduler.workers[home.index].views : null);

        Lane other = nextLaneWithWork();
        boolean helping = other != null && needsHelp(other);
        if (home == lane && !helping) {
            lane.take(batch, false);
        } else {
            home.finish(batch, !helping && !hasOwnWork());
        }
        if (other != null && helping && needsHelp(other)) { // Only now does this worker's own key count.
            steal(other);
        }
    }

    private boolean needsHelp(Lane other) {
        return scheduler.timings.isStalled(other.index) && other.runQueue.urgency() > lane.runQueue.urgency();
    }

    private boolean hasOwnWork() {
        return scheduler.lanesWithWork.contains(lane.index);
    }

    private @Nullable Lane findVictim() {
        for (int neighbour : neighbours) {
            if (scheduler.balancing.steals() && scheduler.lanesWithWork.contains(neighbour)) {
                return scheduler.lanes[neighbour];
            }
        }
        return nextLaneWithWork();
    }

    /** Returns another lane in which a key waits, taking them in turn, or null if there is none to steal from. */
    private @Nullable Lane nextLaneWithWork() {
        int next = scheduler.balancing.steals() ? scheduler.lanesWithWork.firstFrom(lastLaneSeen + 1) : IndexSet.NONE;
        lastLaneSeen = next == index ? scheduler.lanesWithWork.firstFrom(index + 1) : next;
        return lastLaneSeen == IndexSet.NONE || lastLaneSeen == index ? null : scheduler.lanes[lastLaneSeen];
    }

    /** A stalled worker will not get to its light keys either, so from its lane the oldest key is taken. */
    private void steal(Lane victim) {
        victim.take(batch, !scheduler.timings.isStalled(victim.index));
        if (batch.key != null) {
            noteArrival();
        }
    }

    private void noteArrival() {
        steals.lazySet(steals.get() + 1);
        scheduler.merging.mergeAll();
    }

    /** It joins the idle workers before it looks for work one last time, so it sees a new key or is woken for it. */
    private void sleep() {
        mailbox.set(this);
        scheduler.idleWorkers.set(index, true);
        try {
            boolean mustGoOn = mailbox.get() != this || hasOwnWork() || findVictim() != null || scheduler.isFinished();
            if (!mustGoOn && !Sleeper.spin(isWoken, SPIN_NANOS)) {
                views.merge();
                sleeper.await(isWoken, 0);
            }
        } finally {
            scheduler.idleWorkers.set(index, false);
            if (mailbox.getAndSet(null) instanceof KeyQueue sent) {
                batch.fill(sent, 1);
                noteArrival();
            }
        }
    }
}
