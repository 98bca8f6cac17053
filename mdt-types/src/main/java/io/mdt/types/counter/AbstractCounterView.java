package io.mdt.types.counter;

import io.mdt.core.internal.AbstractView;
import io.mdt.core.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The local view of a counter. The owner adds to a running sum that is never reset, and a merge adds what the sum has
 * gained since the last one. All of this arithmetic wraps, so it stays right when a value overflows.
 *
 * <p>The sum has two parts. An increment of a private view is counted apart, so that this count is the update itself
 * and its only store. All other amounts go to a total.
 */
abstract class AbstractCounterView extends AbstractView {
    private static final VarHandle TOTAL = Handles.field(MethodHandles.lookup(), "total", long.class);
    private static final VarHandle INCREMENTS = Handles.field(MethodHandles.lookup(), "increments", long.class);
    private static final VarHandle SUM_AT_LAST_ADD = Handles.field(MethodHandles.lookup(), "sumAtLastAdd", long.class);

    private final AbstractCounterGlobal<?> global;

    // The owner writes these with release, or a merger could see an update before what the owner did to earn it.
    private long total;
    private long increments;
    /** The sum as of the last change of the total. */
    @SuppressWarnings("UnusedVariable") // It is read through its handle.
    private long sumAtLastAdd;

    /** The part of the sum that is in the global view. Guarded by the merge lock. */
    private long merged;
    /** The weak value less the sum, which no foreign merge changes. Only the owner touches it. */
    private long base;

    // With the two fields above, a cache line between the owner's stores and the next object.
    long after1, after2, after3, after4, after5;

    AbstractCounterView(AbstractCounterGlobal<?> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    public final long weakValue() {
        pullIfStale();
        return base + sum();
    }

    public final long strongValue() {
        // Without the lock, a foreign merge between the two reads would count the pending updates twice or not at all.
        return hasPending() ? global.callLocked(() -> global.value() + sum() - merged) : global.value();
    }

    /** The test of the limit also finds a closed view. */
    public final void weakIncrement() {
        checkThread();
        long count = increments + 1;
        INCREMENTS.setRelease(this, count);
        if (reachesLimit(count + updates())) {
            if (isClosed()) {
                // No merger visits a closed view, so nobody has seen the update.
                increments--;
            }
            passCountersLimit();
        }
    }

    /** Performs the weak update of a private view. */
    final void add(long amount) {
        checkOpen();
        TOTAL.setRelease(this, total + amount);
        SUM_AT_LAST_ADD.setRelease(this, sum());
        countUpdate();
        if (reachesLimit(increments + updates())) {
            passCountersLimit();
        }
    }

    /** Performs the weak update as a step in the guard. Such a view counts no increments apart. */
    final boolean addInGuard(long amount) {
        TOTAL.setRelease(this, total + amount);
        return countUpdate();
    }

    /** Without a guard, the owner looks for a pause only here, so whoever pauses it must also lower its limit. */
    private void passCountersLimit() {
        checkOpen();
        passLimit();
        global.obeyPause();
    }

    public final long strongIncrement() {
        return strongAdd(1);
    }

    public long strongAdd(long amount) {
        checkOpen();
        return global.addStrongly(amount);
    }

    private long sum() {
        return total + increments;
    }

    /**
     * Returns what {@link #sum()} was at some moment of the call, to a merger, and never waits. The total and the
     * increments are two words, which the owner may change between the two loads. They belong to one moment if there
     * are no increments, or if no addition was counted meanwhile. Otherwise this returns the sum that the latest
     * addition stored, which is also from within the call.
     */
    private long publishedSum() {
        long additions = super.count();
        long seenTotal = (long) TOTAL.getAcquire(this);
        long seenIncrements = (long) INCREMENTS.getAcquire(this);
        boolean together = seenIncrements == 0 || additions == super.count();
        return together ? seenTotal + seenIncrements : (long) SUM_AT_LAST_ADD.getAcquire(this);
    }

    @Override
    protected final long count() {
        return super.count() + (long) INCREMENTS.getAcquire(this);
    }

    @Override
    protected final void publishPending() {
        long published = publishedSum();
        if (published != merged) {
            global.add(published - merged);
            merged = published;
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
        long sum = sum();
        long value = global.add(sum - merged);
        merged = sum;
        base = value - sum;
    }
}
