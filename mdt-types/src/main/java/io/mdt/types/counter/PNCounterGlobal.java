package io.mdt.types.counter;

import io.mdt.core.MergePolicy;
import org.jspecify.annotations.Nullable;

/**
 * The global view of a counter that goes both ways, and its consistent reads.
 *
 * <p>A read merges every view, reads the value, and then checks whether any view has counted another update. Suppose
 * that the value holds an update U, and that V happened before U. The read saw U with acquire, so if V is weak the
 * check sees V's count, and finding nothing new shows that V was merged. If V is strong, it came before the read of the
 * value.
 *
 * <p>If the check does find something, the read pauses the owners and starts over, until all have stopped.
 */
final class PNCounterGlobal extends AbstractCounterGlobal<PNCounterView> {
    /** Whether strong updates obey the pause too, so that a reset finds the value unchanged. Set during each pause. */
    private volatile boolean resetting;

    PNCounterGlobal(MergePolicy policy) {
        super(policy);
    }

    @Override
    long addStrongly(long amount) {
        long value = add(amount);
        if (resetting) {
            obeyPause();
        }
        return value;
    }

    @Override
    long sum() {
        return readConsistently(false);
    }

    long sumThenReset() {
        return readConsistently(true);
    }

    private long readConsistently(boolean reset) {
        @Nullable Long[] value = {callLocked(() -> tryRead(reset))};
        if (value[0] == null) {
            runPaused(() -> {
                resetting = reset;
                requestNotices();
                while (value[0] == null) {
                    value[0] = tryRead(reset);
                }
            });
        }
        return value[0];
    }

    /** Returns null if an update has come between. It boxes the value first, since that can fail. */
    private @Nullable Long tryRead(boolean reset) {
        mergeAllLocked();
        Long value = value();
        return !hasUnmergedUpdates() && (!reset || tryReset(value)) ? value : null;
    }

    @Override
    protected PNCounterView createView(@Nullable Thread thread) {
        return new PNCounterView(this, thread);
    }
}
