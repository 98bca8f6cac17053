package io.mdt.runtime.keyed;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One lane's way round the keys' queues, for tasks so brief that sorting them would cost as much as running them. They wait
 * in one chain, in the order of submission, and the owner runs them in {@link Convoy convoys}. Guarded by the lane's lock.
 *
 * <p>No key has tasks both here and in the {@link Backlog}, which is what keeps each key's in order. So before a key gets a
 * queue, its tasks leave the chain. Keys are told apart by hash code alone, which runs no user code.
 */
final class Bypass {
    /** A long chain would make a new key wait for every task of the others, and not just for a batch of each. */
    static final int MOST_TASKS = 1 << 16;
    /** So would a slow one: the samples miss a task that blocks now and then, and other keys' turns come in between. */
    static final long MOST_NANOS = MILLISECONDS.toNanos(10);

    /** The chain is searched only for an intake of at least this fraction of its length, or searches could dominate. */
    static final int MOST_SEARCHED_PER_TASK = 16;

    private final Lane lane;
    private final Backlog backlog;
    private final Turns turns;
    private final Costs costs;
    private final LongSupplier clock;
    private final Intake intake;

    /** The chain, which starts with the convoy's tasks unless that is halted. */
    private @Nullable Task first;

    private @Nullable Task last;
    private int size;
    /** Whether the chain has had a convoy. The first sets the deadline. */
    private boolean underWay;

    private long deadline;
    /** The owner's convoy, until the owner ends it. */
    private @Nullable Convoy convoy;

    Bypass(Lane lane, Backlog backlog, Turns turns, Costs costs, LongSupplier clock) {
        this.lane = lane;
        this.backlog = backlog;
        this.turns = turns;
        this.costs = costs;
        this.clock = clock;
        this.intake = new Intake(costs, lane.batchLimit);
    }

    boolean isEmpty() {
        return size == 0;
    }

    /** Returns how many tasks the owner's convoy has started, or zero if it has none. */
    int progress() {
        return convoy == null ? 0 : convoy.started();
    }

    int waitingTasks() {
        return convoy == null || convoy.isHalted() ? size : size - convoy.started();
    }

    /** Takes the stack of an inbox, keeps the tasks that can do without queues, and sorts the rest. */
    void admit(@Nullable Task top) {
        if (top == null) {
            return;
        }
        intake.load(top);
        if (lane.owner == Lane.NO_OWNER || intake.size > MOST_TASKS - size) {
            sortAll();
            turns.sort(intake.oldest);
        } else if (intake.anyKeyNeedsQueue()) {
            if (size > MOST_SEARCHED_PER_TASK * intake.size) {
                sortAll();
            }
            keepOrSort(takeChain());
            keepOrSort(intake.oldest);
        } else if (backlog.isEmpty()) {
            append(requireNonNull(intake.oldest), requireNonNull(intake.newest), intake.size);
        } else {
            keepOrSort(intake.oldest);
        }
        intake.clear();
    }

    private void keepOrSort(@Nullable Task oldest) {
        for (Task task = oldest; task != null; ) {
            Task newer = task.next;
            task.next = null;
            if (intake.keyNeedsQueue(task) || backlog.hasKeyWithHash(task.hash)) {
                turns.sort(task);
            } else {
                append(task, task, 1);
            }
            task = newer;
        }
    }

    private void append(Task oldest, Task newest, int tasks) {
        if (last == null) {
            first = oldest;
            underWay = false;
        } else {
            last.next = oldest;
        }
        last = newest;
        size += tasks;
    }

    /** Gives all keys their queues, for a caller that would move or hand back their tasks. */
    void sortAll() {
        turns.sort(takeChain());
    }

    /** Removes the tasks that have not started. The owner is left as if in a batch of the last one that has. */
    private @Nullable Task takeChain() {
        if (convoy != null && !convoy.isHalted() && convoy.halt() > 0) {
            for (int finished = convoy.started() - 1; finished > 0; finished--) {
                removeFirst();
            }
            convoy.held = hold(removeFirst());
        }
        Task oldest = first;
        first = null;
        last = null;
        size = 0;
        return oldest;
    }

    private KeyQueue hold(Task running) {
        // It may not have ended, but shutdownNow must not hand it back.
        running.claim();
        KeyQueue key = backlog.add(running);
        backlog.reserve(key, 1);
        return key;
    }

    /** Returns a convoy of the first tasks. If they have turned out to be slow, it sorts them all instead. */
    @Nullable
    Convoy tryFormConvoy() {
        long now = clock.getAsLong();
        if (!underWay) {
            underWay = true;
            deadline = now + MOST_NANOS;
        }
        if (first != null && costs.isBrief(first.kind) && now - deadline < 0) {
            convoy = new Convoy(first, size, deadline);
        } else {
            sortAll();
        }
        return convoy;
    }

    /** Ends the owner's convoy, if it has one. If that was halted, its last task becomes the batch. */
    void endConvoy(Batch batch) {
        Convoy ended = convoy;
        if (ended == null) {
            return;
        }
        convoy = null;
        batch.convoy = null;
        if (ended.held != null) {
            batch.startTurn(ended.held);
        } else if (ended.lastStarted != null) {
            first = ended.lastStarted;
            size -= ended.started() - 1;
            removeFirst();
        }
    }

    private Task removeFirst() {
        Task task = requireNonNull(first);
        first = task.next;
        // A dead task in the old generation would otherwise drag all later ones there.
        task.next = null;
        if (--size == 0) {
            last = null;
        }
        return task;
    }
}
