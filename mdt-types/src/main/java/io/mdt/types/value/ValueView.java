package io.mdt.types.value;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.AbstractView;
import io.mdt.core.internal.Failures;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The local view of a value: a snapshot, the updates since, and their result.
 *
 * <p>The owner runs an update outside the guard, and records it inside. A foreign merge copies the record with the
 * owner excluded, applies it with the owner free, and then takes what it applied off the front.
 *
 * <p>A snapshot may be large, and long outdated. So under a policy with a clock, a view pulls before an update as well
 * as before a read, and a merge takes the snapshot away from an idle view that is bound to pull anyway.
 */
final class ValueView<S> extends AbstractView implements MergeableValue.View<S> {
    private final ValueGlobal<S> global;

    // The owner changes these in the guard or under the merge lock. Foreign mergers exclude it.
    /**
     * The snapshot with the pending updates, or null if a merger has taken the snapshot away. That is all that a merger
     * writes here, so the owner reads it freely.
     */
    private @Nullable S mine;

    /** The pending updates, if they are replayed. */
    private List<UnaryOperator<S>> log = new ArrayList<>();

    private long pendingCount;

    /** The snapshot. It is null when {@link #mine} is. */
    private @Nullable S base;

    /** Whether a pull before an update has failed since the last snapshot. Only the owner touches it. */
    private boolean cannotPull;

    ValueView(ValueGlobal<S> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
        this.base = global.state;
        this.mine = base;
    }

    @Override
    public void weakUpdate(UnaryOperator<S> update) {
        requireNonNull(update, "update");
        checkOpen();
        if (isStale()) {
            global.checkNotInUserCode();
            tryToPull();
        }
        S before = current();
        S after = runUserCode(() -> ValueGlobal.apply(update, before));
        global.update(this, ValueView::record, new Change<>(before, update, after));
    }

    private boolean record(Change<S> change) {
        if (global.replays()) {
            log.add(change.update);
        }
        if (pendingCount++ == 0) {
            // A merger may have taken the snapshot away while the update ran.
            base = change.before;
        }
        mine = change.after;
        return countUpdate();
    }

    /**
     * Pulls before an update, and ignores a failure. An earlier update that cannot be replayed is no reason to refuse
     * this one, and the policy's clock reports it.
     */
    private void tryToPull() {
        if (!cannotPull) {
            try {
                pull();
            } catch (Throwable reportedByTheClock) {
                cannotPull = true;
            }
        }
    }

    @Override
    public S weakRead() {
        global.checkNotInUserCode();
        pullIfStale();
        return current();
    }

    private S current() {
        S state = mine;
        while (state == null) {
            pull();
            state = mine;
        }
        return state;
    }

    @Override
    public S strongUpdate(UnaryOperator<S> update) {
        checkOpen();
        return global.update(update);
    }

    @Override
    public S strongRead() {
        return hasPending() ? global.callLocked(this::upToDate) : global.read();
    }

    @Override
    public void discard() {
        checkOpen();
        global.runLocked(() -> {
            startFrom(base, new ArrayList<>());
            markNothingPending();
        });
    }

    @Override
    protected void takeSnapshot() {
        mine = upToDate();
        base = global.state;
        cannotPull = false;
    }

    @Override
    protected void publishAndTakeSnapshot() {
        List<UnaryOperator<S>> emptyLog = new ArrayList<>();
        S merged = upToDate();
        global.state = merged;
        startFrom(merged, emptyLog);
    }

    @Override
    protected void publishPending() {
        // Asked before the copy, since an owner that dies after it may have made one more update.
        boolean ownerless = isOwnerless();
        Prefix<S> prefix = global.callExcluding(this, this::copyPending);
        if (prefix == null) {
            return;
        }
        try {
            publish(prefix, global.withChanges(prefix.base(), prefix.result(), prefix.updates()));
        } catch (Throwable failure) {
            if (!ownerless || failure instanceof VirtualMachineError) {
                throw failure;
            }
            if (!global.replays()) {
                // A three-way merge takes all of a view's changes or none.
                publish(prefix, global.state);
                throw failure;
            }
            Failures.<RuntimeException>rethrow(publishReplayable(prefix));
        }
    }

    /** Replays the updates one by one, leaves out those that throw, and returns their failures. */
    private @Nullable Throwable publishReplayable(Prefix<S> prefix) {
        S state = global.state;
        Throwable failures = null;
        for (UnaryOperator<S> update : prefix.updates()) {
            try {
                state = ValueGlobal.replay(update, state);
            } catch (VirtualMachineError lack) {
                throw lack;
            } catch (Throwable refusal) {
                failures = Failures.combine(failures, refusal);
            }
        }
        publish(prefix, state);
        return failures;
    }

    private void publish(Prefix<S> prefix, S merged) {
        global.runExcluding(this, () -> {
            log = new ArrayList<>(log.subList(prefix.updates.size(), log.size()));
            pendingCount -= prefix.count;
            base = prefix.result;
            global.state = merged;
        });
    }

    /**
     * Copies the pending updates, with the owner excluded. If there are none it returns null, and takes away the
     * snapshot of a stale view, whose owner will not read it again.
     */
    private @Nullable Prefix<S> copyPending() {
        if (pendingCount > 0) {
            return new Prefix<>(requireNonNull(base), pendingCount, List.copyOf(log), requireNonNull(mine));
        }
        if (isStale()) {
            base = null;
            mine = null;
        }
        return null;
    }

    /** Returns the global view with the pending updates. For the owner, with the merge lock held. */
    private S upToDate() {
        return pendingCount == 0 ? global.state : global.withChanges(requireNonNull(base), requireNonNull(mine), log);
    }

    private void startFrom(@Nullable S snapshot, List<UnaryOperator<S>> emptyLog) {
        base = snapshot;
        mine = snapshot;
        log = emptyLog;
        pendingCount = 0;
        cannotPull = false;
    }

    private record Change<S>(S before, UnaryOperator<S> update, S after) {}

    private record Prefix<S>(S base, long count, List<UnaryOperator<S>> updates, S result) {}
}
