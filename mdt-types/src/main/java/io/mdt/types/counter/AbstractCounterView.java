package io.mdt.types.counter;

import io.mdt.types.internal.ReservingView;
import org.jspecify.annotations.Nullable;

/**
 * The local view of a counter. The owner adds to a running total that is never reset, and a merge adds what the total
 * has gained since the last one. All of this arithmetic wraps, so it stays right when a value overflows.
 */
abstract class AbstractCounterView extends ReservingView {
    private final AbstractCounterGlobal<?> global;

    /** The part of the running total that is in the global view. Guarded by the merge lock. */
    private long merged;
    /** The weak value less the running total, which no foreign merge changes. Only the owner touches it. */
    private long base;

    AbstractCounterView(AbstractCounterGlobal<?> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    public final long weakValue() {
        pullIfStale();
        return base + sum();
    }

    public final long strongValue() {
        if (!hasPending()) {
            return global.value();
        }
        // Without the lock, a foreign merge between the two reads would count the pending updates twice or not at all.
        global.lock();
        try {
            return global.value() + sum() - merged;
        } finally {
            global.unlock();
        }
    }

    public final void weakIncrement() {
        addOneToSum();
    }

    /**
     * Performs the weak update for a caller in the guard, and leaves the guard. It is for shared and bounded views,
     * which add even an increment to the running total, and never use {@link #addOneToSum()}.
     */
    final void addAndLeaveGuard(long amount) {
        publishTotal(total() + amount);
        countAndLeaveGuard();
    }

    final long addStrongly(long amount) {
        checkOpen();
        return global.addStrongly(amount);
    }

    @Override
    protected final void publishPending() {
        long total = publishedSum();
        if (total != merged) {
            global.add(total - merged);
            merged = total;
        }
    }

    @Override
    protected final void takeSnapshot() {
        base = global.value() - merged;
    }

    /**
     * Adds the pending updates to the global view, and takes the result of that addition as the snapshot. Strong
     * updates take no lock, so a separate read would not make the merge atomic.
     */
    @Override
    protected final void publishAndTakeSnapshot() {
        long value = global.add(sum() - merged);
        merged = sum();
        base = value - merged;
    }
}
