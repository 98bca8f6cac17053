package io.mdt.types.value;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The local view of an accumulator. Updates run in the guard, and a merge takes the whole state away. */
final class AccumulatorView<A> extends UserCodeView implements Accumulator.View<A> {
    private final AccumulatorGlobal<A> global;

    /** Null if nothing is pending. The owner uses it in the guard, and mergers exclude the owner. */
    private @Nullable A pending;

    AccumulatorView(AccumulatorGlobal<A> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    @Override
    public void weakUpdate(Consumer<A> update) {
        requireNonNull(update, "update");
        UserCodeView own = prepareUpdate();
        enterGuard();
        try {
            own.mark(true);
            update.accept(pendingOrNew());
        } finally {
            own.mark(false);
            countAndLeaveGuard();
        }
    }

    /** An update that throws counts too, since what it changed is pending. */
    void updateAndLeaveGuard(Consumer<A> update) {
        try {
            update.accept(pendingOrNew());
        } finally {
            countAndLeaveGuard();
        }
    }

    private A pendingOrNew() {
        if (pending == null) {
            pending = global.newState();
        }
        return pending;
    }

    @Override
    protected void publishPending() {
        excludeOwner();
        A taken = pending;
        pending = null;
        admitOwner();
        if (taken != null) {
            global.add(taken);
        }
    }

    /** An accumulator has no weak reads, so it keeps no snapshot. */
    @Override
    protected void takeSnapshot() {}
}
