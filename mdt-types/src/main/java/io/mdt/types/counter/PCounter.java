package io.mdt.types.counter;

import static io.mdt.core.internal.Arguments.requireNotNegative;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;

/**
 * A counter that starts at zero and only grows (P is for positive), in place of a {@code LongAdder} or an
 * {@code AtomicLong} that many threads raise and few read. It wraps as {@code long} does.
 *
 * <pre>{@code
 * PCounter requests = PCounter.create(MergePolicy.shared());
 * requests.weakIncrement();    // on any thread
 * long total = requests.sum(); // exact
 * }</pre>
 *
 * <p>A weak update is a plain write to memory that no other thread writes. Weak operations are wait-free, except for a
 * thread's first, which registers its view, and those on which the policy merges or pulls. That describes private
 * views: a server with many threads wants {@linkplain MergePolicy#withSharedViews() shared ones}, or a
 * {@link MergingLongAdder}.
 *
 * @see <a href="{@docRoot}/io.mdt.types/module-summary.html">What weak, strong and exact mean</a>
 */
public final class PCounter implements Mergeable<PCounter.View> {
    private final AbstractCounterGlobal<PCounterView> global;

    private PCounter(MergePolicy policy) {
        this.global = new PCounterView.Global(policy);
    }

    /** Returns a new counter that merges only when asked to. */
    public static PCounter create() {
        return create(MergePolicy.manual());
    }

    /** Returns a new counter that merges by {@code policy}. */
    public static PCounter create(MergePolicy policy) {
        return new PCounter(policy);
    }

    /** Adds one to the calling thread's view. */
    public void weakIncrement() {
        // Looking at the policy first would cost a tenth of the increment.
        PCounterView cached = global.cachedView();
        if (cached != null) {
            cached.weakIncrement();
        } else {
            global.addWeakly(1);
        }
    }

    /**
     * Adds to the calling thread's view.
     *
     * @throws IllegalArgumentException if {@code amount} is negative
     */
    public void weakAdd(long amount) {
        requireNotNegative(amount, "amount");
        global.addWeakly(amount);
    }

    /** Adds one to the global view, and returns its new value. Lock-free. */
    public long strongIncrement() {
        return global.add(1);
    }

    /**
     * Adds to the global view, and returns its new value. Lock-free.
     *
     * @throws IllegalArgumentException if {@code amount} is negative
     */
    public long strongAdd(long amount) {
        requireNotNegative(amount, "amount");
        return global.add(amount);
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
        return "PCounter[merged=" + global.value() + "]";
    }

    /** A local view of a {@link PCounter}. */
    public sealed interface View extends LocalView permits PCounterView {
        /** Adds one to this view. */
        void weakIncrement();

        /** Adds {@code amount}, which must not be negative, to this view. */
        void weakAdd(long amount);

        /** Adds one to the global view, and returns its new value. */
        long strongIncrement();

        /** Adds {@code amount}, which must not be negative, to the global view, and returns its new value. */
        long strongAdd(long amount);

        /** Returns this view's snapshot plus its pending updates. */
        long weakValue();

        /** Returns the global view plus this view's pending updates. */
        long strongValue();
    }
}
