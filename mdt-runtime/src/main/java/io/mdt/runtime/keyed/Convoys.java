package io.mdt.runtime.keyed;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** Forms one lane's {@link Convoy convoys}, and catches up on the turns that they took. Guarded by that lane's lock. */
final class Convoys {
    static final int FEWEST_KEYS = 4;
    static final int MOST_KEYS = 64;

    private final Lane lane;
    private final Backlog backlog;
    private final RunQueue runQueue;

    private @Nullable Convoy current;
    /** It shrinks when a convoy is cut short, so that little is wasted where that keeps happening. */
    private int limit = MOST_KEYS;

    Convoys(Lane lane, Backlog backlog, RunQueue runQueue) {
        this.lane = lane;
        this.backlog = backlog;
        this.runQueue = runQueue;
    }

    /** Returns a convoy from the run queue's first key on, if enough suitable ones arrived before {@code arrival}. */
    @Nullable
    Convoy tryForm(KeyQueue front, long arrival) {
        if (front.list != RunQueue.NORMAL_AND_LIGHT) {
            return null;
        }
        long before = Math.min(arrival, runQueue.firstArrivalIn(RunQueue.NORMAL_AND_WORTHY));
        int size = 0;
        for (KeyQueue key = front;
                key != null && size < limit && key.arrival < before && isSuitable(key);
                key = key.next) {
            size++;
        }
        current = size < FEWEST_KEYS ? null : new Convoy(front, size, runQueue.firstWorthMoving() != null);
        return current;
    }

    /** A key that has been away may need its views merged first. */
    private boolean isSuitable(KeyQueue key) {
        return key.home == lane && !key.hasLeftHome && key.size() == 1;
    }

    /** Returns how many tasks the current convoy has started, or zero if there is none. */
    int progress() {
        return current == null ? 0 : current.started();
    }

    /** Leaves all as if the owner had taken the turns one by one, and were still in the last. */
    void halt() {
        Convoy convoy = current;
        if (convoy == null || !convoy.halt() || convoy.started() == 0) {
            return;
        }
        KeyQueue key = convoy.front;
        for (int done = convoy.started() - 1; done > 0; done--) {
            backlog.reserve(key, 1);
            backlog.finish(key);
            key = requireNonNull(key.next);
        }
        runQueue.removeThrough(key, convoy.started());
        key.waitsAtHome = false;
        backlog.reserve(key, 1);
        // It may not have ended, but shutdownNow must not hand it back.
        key.first().claim();
        convoy.held = key;
    }

    /** Turns the owner's convoy, if it has one, into a batch of the last key that ran. Returns how many did. */
    int end(Batch batch) {
        Convoy convoy = current;
        if (convoy == null) {
            return 0;
        }
        halt();
        current = null;
        batch.convoy = null;
        if (convoy.held != null) {
            batch.startTurn(convoy.held);
        }
        limit = convoy.started() == convoy.size()
                ? Math.min(2 * limit, MOST_KEYS)
                : Math.max(FEWEST_KEYS, convoy.started());
        return convoy.started();
    }
}
