package io.mdt.types.counter;

import static io.mdt.core.internal.Arguments.requireNotNegative;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;

/**
 * A budget: a counter that grows from zero and never passes its limit, pending updates included. It replaces a
 * compare-and-set loop on an {@code AtomicLong}.
 *
 * <pre>{@code
 * BoundedCounter retries = BoundedCounter.create(10_000);
 * if (retries.tryIncrement()) {
 *     System.out.println("trying again");
 * }
 * }</pre>
 *
 * <p>Views reserve room in advance and then count without sharing a cache line. An update is refused only if it really
 * does not fit, since room that an idle or dead view holds is taken back first. An update takes the merge lock when its
 * view's room runs out, which happens more often near the limit; once the counter is full, refusals take no lock.
 *
 * @see <a href="{@docRoot}/io.mdt.types/module-summary.html">What weak, strong and exact mean</a>
 */
public final class BoundedCounter implements Mergeable<BoundedCounter.View> {
    private final BoundedCounterGlobal global;

    private BoundedCounter(long limit, MergePolicy policy) {
        requireNotNegative(limit, "limit");
        this.global = new BoundedCounterGlobal(limit, policy);
    }

    /**
     * Returns a new counter that merges only when asked to.
     *
     * @throws IllegalArgumentException if {@code limit} is negative
     */
    public static BoundedCounter create(long limit) {
        return create(limit, MergePolicy.manual());
    }

    /**
     * Returns a new counter that merges by {@code policy}.
     *
     * @throws IllegalArgumentException if {@code limit} is negative
     */
    public static BoundedCounter create(long limit, MergePolicy policy) {
        return new BoundedCounter(limit, policy);
    }

    /** Adds one to the calling thread's view if that fits, and returns whether it did. */
    public boolean tryIncrement() {
        return tryAdd(1);
    }

    /**
     * Adds {@code amount} to the calling thread's view if all of it fits, and returns whether it did.
     *
     * @throws IllegalArgumentException if {@code amount} is negative
     */
    public boolean tryAdd(long amount) {
        requireNotNegative(amount, "amount");
        return global.tryAdd(global.viewForUpdates(), amount);
    }

    /** Returns the calling thread's snapshot plus its pending updates. Wait-free, unless the policy makes it pull. */
    public long weakValue() {
        return global.weakValue();
    }

    /** Returns the global view plus the calling thread's pending updates. Takes the merge lock if there are any. */
    public long strongValue() {
        return global.strongValue();
    }

    /** Returns the exact value: the global view after {@link #mergeAll()}. */
    public long sum() {
        return global.sum();
    }

    /** Returns exactly how much still fits: the {@link #limit()} less the {@link #sum()}. */
    public long remaining() {
        return limit() - sum();
    }

    /** Returns the value that this counter can reach but not pass. */
    public long limit() {
        return global.limit();
    }

    @Override
    public View local() {
        return global.local();
    }

    @Override
    public View newView() {
        return global.newView();
    }

    @Override
    public boolean hasSharedViews() {
        return global.hasSharedViews();
    }

    @Override
    public void merge() {
        global.merge();
    }

    @Override
    public void mergeAll() {
        global.mergeAll();
    }

    /** Describes the global view, and merges nothing. */
    @Override
    public String toString() {
        return "BoundedCounter[merged=" + global.value() + ", limit=" + limit() + "]";
    }

    /** A local view of a {@link BoundedCounter}. */
    public sealed interface View extends LocalView permits BoundedCounterView {
        /** Adds one to this view if that fits, and returns whether it did. */
        boolean tryIncrement();

        /** Adds {@code amount}, which must not be negative, if all of it fits, and returns whether it did. */
        boolean tryAdd(long amount);

        /** Returns this view's snapshot plus its pending updates. */
        long weakValue();

        /** Returns the global view plus this view's pending updates. */
        long strongValue();
    }
}
