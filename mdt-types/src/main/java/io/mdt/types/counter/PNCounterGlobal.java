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
    /** Whether strong updates are to pause too, so that a reset finds the value unchanged. Set under the merge lock. */
    private volatile boolean resetWaiting;

    PNCounterGlobal(MergePolicy policy) {
        super(policy);
    }

    @Override
    long addStrongly(long amount) {
        long value = add(amount);
        if (resetWaiting) {
            awaitMerger();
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
        boolean paused = false;
        lock();
        try {
            while (true) {
                mergeAllLocked();
                long value = value();
                if (!hasUnmergedUpdates() && (!reset || tryReset(value))) {
                    return value;
                }
                if (!paused) {
                    pauseOwners();
                    paused = true;
                    resetWaiting = reset;
                    requestNotices();
                }
            }
        } finally {
            if (paused) {
                resetWaiting = false;
                resumeOwners();
            }
            unlock();
        }
    }

    @Override
    protected PNCounterView createView(@Nullable Thread thread) {
        return new PNCounterView(this, thread);
    }
}
