package io.mdt.types.value;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The local view of a value: a snapshot, the updates since, and their result.
 *
 * <p>The owner runs an update outside the guard, and records it inside. A foreign merge copies the record with the
 * owner excluded, applies it with the owner free, and then takes what it applied off the front.
 */
final class ValueView<S> extends UserCodeView implements MergeableValue.View<S> {
    private final ValueGlobal<S> global;

    // The owner changes these in the guard or under the merge lock. Foreign mergers exclude it.
    /** The snapshot with the pending updates. Only the owner writes it, so it reads it freely. */
    private S mine;
    /** The pending updates, if they are replayed. */
    private List<UnaryOperator<S>> log = new ArrayList<>();

    private long pendingCount;

    /** Guarded by the merge lock. */
    private S base;

    ValueView(ValueGlobal<S> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
        this.base = global.state;
        this.mine = base;
    }

    @Override
    public void weakUpdate(UnaryOperator<S> update) {
        S next = run(requireNonNull(update, "update"));
        enterGuard();
        try {
            if (global.replays()) {
                log.add(update);
            }
            mine = next;
            pendingCount++;
        } finally {
            leaveGuard();
        }
        countUpdate();
    }

    private S run(UnaryOperator<S> update) {
        UserCodeView own = prepareUpdate();
        try {
            own.mark(true);
            return ValueGlobal.apply(update, mine);
        } finally {
            own.mark(false);
        }
    }

    @Override
    public S weakRead() {
        global.checkNotInUserCode();
        pullIfStale();
        return mine;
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
        if (prefix.count() == 0) {
            return;
        }
        S merged = global.withChanges(base, prefix.result(), prefix.updates());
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

    private Prefix<S> copyPending() {
        excludeOwner();
        try {
            return new Prefix<>(pendingCount, List.copyOf(log), mine);
        } finally {
            admitOwner();
        }
    }

    /** Returns the global view with the pending updates. For the owner, with the merge lock held. */
    private S upToDate() {
        return pendingCount == 0 ? global.state : global.withChanges(base, mine, log);
    }

    private void startFrom(S snapshot, List<UnaryOperator<S>> emptyLog) {
        base = snapshot;
        mine = snapshot;
        log = emptyLog;
        pendingCount = 0;
    }

    private record Prefix<S>(long count, List<UnaryOperator<S>> updates, S result) {}
}
