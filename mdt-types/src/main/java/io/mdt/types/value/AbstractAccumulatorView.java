package io.mdt.types.value;

import io.mdt.core.internal.FlippingView;
import org.jspecify.annotations.Nullable;

/**
 * The local view of an accumulator, or of a map of them. Updates run in the guard, and a merge takes a whole state
 * away.
 */
abstract class AbstractAccumulatorView<A> extends FlippingView {
    private final AbstractAccumulatorGlobal<A, ?> global;

    // The pending state of each parity, or null if there is none.
    private @Nullable A even;
    private @Nullable A odd;

    /** What a merge has taken away, and for lack of heap or stack has not added yet. Guarded by the merge lock. */
    private @Nullable A taken;

    AbstractAccumulatorView(AbstractAccumulatorGlobal<A, ?> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    /**
     * Counts an update, and returns the state for it to change. For the owner, in the guard. An update that goes on to
     * throw counts too, since what it changed is pending.
     */
    final A stateToUpdate() {
        int parity = beginStep();
        countUpdate();
        A state = parity == 0 ? even : odd;
        if (state == null) {
            state = global.newState();
            setPending(parity, state);
        }
        return state;
    }

    private void setPending(int parity, @Nullable A state) {
        if (parity == 0) {
            even = state;
        } else {
            odd = state;
        }
    }

    @Override
    protected final void publish(int parity) {
        addTaken();
        A state = parity == 0 ? even : odd;
        setPending(parity, null);
        taken = state;
        addTaken();
    }

    private void addTaken() {
        A state = taken;
        taken = null;
        try {
            if (state != null) {
                global.absorb(state);
            }
        } catch (VirtualMachineError lack) {
            taken = state;
            throw lack;
        }
    }
}
