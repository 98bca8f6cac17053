package io.mdt.types.value;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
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
final class ValueView<S> extends UserCodeView implements MergeableValue.View<S> {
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
        UserCodeView own = prepareUpdate();
        tryToPullIfStale();
        S before = current();
        S after = run(update, before, own);
        enterGuard();
        try {
            if (global.replays()) {
                log.add(update);
            }
            if (pendingCount++ == 0) {
                // A merger may have taken the snapshot away while the update ran.
                base = before;
            }
            mine = after;
        } finally {
            leaveGuard();
        }
        countUpdate();
    }

    /**
     * Pulls before an update if the view is stale, and ignores a failure. An earlier update that cannot be replayed is
     * no reason to refuse this one, and the policy's clock reports it.
     */
    private void tryToPullIfStale() {
        if (isStale() && !cannotPull) {
            try {
                pull();
            } catch (Throwable reportedByTheClock) {
                cannotPull = true;
            }
        }
    }

    private static <S> S run(UnaryOperator<S> update, S state, UserCodeView own) {
        try {
            own.mark(true);
            return ValueGlobal.apply(update, state);
        } finally {
            own.mark(false);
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
        if (!hasPending()) {
            return global.read();
        }
        global.lock();
        try {
            return upToDate();
        } finally {
            global.unlock();
        }
    }

    @Override
    public void discard() {
        checkOpen();
        global.lock();
        try {
            startFrom(base, new ArrayList<>());
            markNothingPending();
        } finally {
            global.unlock();
        }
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
        Prefix<S> prefix = copyPending();
        if (prefix == null) {
            return;
        }
        S merged = global.withChanges(prefix.base(), prefix.result(), prefix.updates());
        excludeOwner();
        try {
            log = new ArrayList<>(log.subList(prefix.updates().size(), log.size()));
            pendingCount -= prefix.count();
            base = prefix.result();
            global.state = merged;
        } finally {
            admitOwner();
        }
    }

    /**
     * Replays the updates one by one, and reports those that throw. A three-way merge takes all of a view's changes or
     * none, so there it only reports the failure.
     */
    @Override
    protected void salvagePending(Throwable failure, Consumer<Throwable> report) {
        if (!global.replays()) {
            report.accept(failure);
            return;
        }
        S state = global.state;
        List<Throwable> failures = new ArrayList<>();
        for (UnaryOperator<S> update : log) {
            try {
                state = ValueGlobal.replay(update, state);
            } catch (VirtualMachineError lack) {
                throw lack;
            } catch (Throwable refusal) {
                failures.add(refusal);
            }
        }
        startFrom(state, new ArrayList<>());
        global.state = state;
        failures.forEach(report);
    }

    /**
     * Copies the pending updates with the owner excluded. If there are none it returns null, and takes away the
     * snapshot of a stale view, whose owner will not read it again.
     */
    private @Nullable Prefix<S> copyPending() {
        excludeOwner();
        try {
            if (pendingCount > 0) {
                return new Prefix<>(requireNonNull(base), pendingCount, List.copyOf(log), requireNonNull(mine));
            }
            if (isStale()) {
                base = null;
                mine = null;
            }
            return null;
        } finally {
            admitOwner();
        }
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

    private record Prefix<S>(S base, long count, List<UnaryOperator<S>> updates, S result) {}
}
