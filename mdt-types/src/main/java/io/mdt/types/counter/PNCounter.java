package io.mdt.types.counter;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;

/**
 * A counter that starts at zero and goes up and down (P and N are for positive and negative), in place of a
 * {@code LongAdder} that serves as a gauge or is reset for each period.
 *
 * <pre>{@code
 * PNCounter running = PNCounter.create(MergePolicy.shared());
 * running.weakIncrement();
 * running.weakDecrement();  // on any thread
 * long now = running.sum(); // never below zero
 * }</pre>
 *
 * <p>It wraps as {@code long} does, and has the costs and progress
 * guarantees of {@link PCounter}, but for one: its exact reads are <em>consistent</em>, and updates may wait for them.
 *
 * <p>If an exact read holds an update, weak or strong, it holds every update that happened before that one. So a gauge
 * that one thread raises and another lowers never reads below zero. A read that weak updates disturb has them wait
 * until it is done, and {@link #sumThenReset()} does the same to strong ones.
 *
 * @see <a href="{@docRoot}/io.mdt.types/module-summary.html">What weak, strong and exact mean</a>
 */
public final class PNCounter implements Mergeable<PNCounter.View> {
    private final PNCounterGlobal global;

    private PNCounter(MergePolicy policy) {
        this.global = new PNCounterGlobal(policy);
    }

    /** Returns a new counter that merges only when asked to. */
    public static PNCounter create() {
        return create(MergePolicy.manual());
    }

    /** Returns a new counter that merges by {@code policy}. */
    public static PNCounter create(MergePolicy policy) {
        return new PNCounter(policy);
    }

    /** Adds one to the calling thread's view. */
    public void weakIncrement() {
        // Looking at the policy first would cost a tenth of the increment.
        PNCounterView cached = global.cachedView();
        if (cached != null) {
            cached.weakIncrement();
        } else {
            global.addWeakly(1);
        }
    }

    /** Takes one from the calling thread's view. */
    public void weakDecrement() {
        weakAdd(-1);
    }

    /** Adds {@code amount}, which may be negative, to the calling thread's view. */
    public void weakAdd(long amount) {
        global.addWeakly(amount);
    }

    /** Adds one to the global view, and returns its new value. Only a reset can make it wait. */
    public long strongIncrement() {
        return strongAdd(1);
    }

    /** Takes one from the global view, and returns its new value. Only a reset can make it wait. */
    public long strongDecrement() {
        return strongAdd(-1);
    }

    /**
     * Adds {@code amount}, which may be negative, to the global view, and returns its new value. Only a reset can make
     * it wait.
     */
    public long strongAdd(long amount) {
        return global.addStrongly(amount);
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

    /**
     * Returns the exact value and sets the global view to zero, atomically: however threads race, each update is in
     * exactly one result. No view's snapshot changes.
     */
    public long sumThenReset() {
        return global.sumThenReset();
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
        return "PNCounter[merged=" + global.value() + "]";
    }

    /** A local view of a {@link PNCounter}. */
    public sealed interface View extends LocalView permits PNCounterView {
        /** Adds one to this view. */
        void weakIncrement();

        /** Takes one from this view. */
        void weakDecrement();

        /** Adds {@code amount}, which may be negative, to this view. */
        void weakAdd(long amount);

        /** Adds one to the global view, and returns its new value. */
        long strongIncrement();

        /** Takes one from the global view, and returns its new value. */
        long strongDecrement();

        /** Adds {@code amount}, which may be negative, to the global view, and returns its new value. */
        long strongAdd(long amount);

        /** Returns this view's snapshot plus its pending updates. */
        long weakValue();

        /** Returns the global view plus this view's pending updates. */
        long strongValue();
    }
}
