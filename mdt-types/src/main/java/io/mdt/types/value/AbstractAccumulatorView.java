package io.mdt.types.value;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The local view of an accumulator, or of a map of them. Updates run in the guard, and a merge takes the whole state
 * away.
 */
abstract class AbstractAccumulatorView<A> extends UserCodeView {
    private final AbstractAccumulatorGlobal<A, ?> global;

    /** Null if nothing is pending. The owner uses it in the guard, and mergers exclude the owner. */
    private @Nullable A pending;

    /** What a merge has taken away and not yet added to the global view. Guarded by the merge lock. */
    private @Nullable A taken;

    AbstractAccumulatorView(AbstractAccumulatorGlobal<A, ?> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    /**
     * Enters the guard of a private view, and marks the calling thread as running an update. Returns the view that
     * holds the mark, for {@link #endUpdate}.
     */
    final UserCodeView startUpdate() {
        UserCodeView own = prepareUpdate();
        enterGuard();
        own.mark(true);
        return own;
    }

    /**
     * Clears the mark, counts the update, and leaves the guard. An update that throws counts too, since what it changed
     * is pending.
     */
    final void endUpdate(UserCodeView marked) {
        marked.mark(false);
        countAndLeaveGuard();
    }

    /** Returns the pending state, which it creates if there is none. For the owner, in the guard. */
    final A pendingOrNew() {
        if (pending == null) {
            pending = global.newState();
        }
        return pending;
    }

    @Override
    protected final void publishPending() {
        absorbTaken();
        excludeOwner();
        taken = pending;
        pending = null;
        admitOwner();
        absorbTaken();
    }

    /**
     * Reports the failure, and merges a dead owner's view once more. The failure may have come from what an earlier
     * merge left in {@link #taken}, before the owner's last updates were reached.
     */
    @Override
    protected final void salvagePending(Throwable failure, Consumer<Throwable> report) {
        report.accept(failure);
        if (!isShared()) {
            publishPending();
        }
    }

    private void absorbTaken() {
        A state = taken;
        if (state != null) {
            try {
                global.absorb(state);
            } finally {
                taken = global.hasRest(state) ? state : null;
            }
        }
    }

    /** An accumulator has no weak reads, so it keeps no snapshot. */
    @Override
    protected final void takeSnapshot() {}
}
