package io.mdt.crdt;

import static io.mdt.core.internal.Arguments.requirePositive;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;

/**
 * The state-based CRDT counter, with arrays of each replica's increments and decrements. A merge takes the maximum of
 * each entry, so merges, pulls and reads cost time in proportion to the number of replicas.
 *
 * <p>That number is fixed, and each open view takes one. An operation that needs one more throws
 * {@link IllegalStateException}. Closed views and those of dead threads give theirs back.
 *
 * <p>A maximum cannot tell a wrapped entry from an old one, so an update that would take one replica's increments or
 * decrements past {@link Long#MAX_VALUE} throws {@link ArithmeticException} and changes nothing.
 */
public final class ArrayCrdtCounter implements Mergeable<ArrayCrdtCounter.View> {
    private final GlobalCounter global;

    private ArrayCrdtCounter(int replicas, MergePolicy policy) {
        this.global = new GlobalCounter(() -> new ArrayReplica(Math.incrementExact(replicas)), replicas, policy);
    }

    /**
     * Returns a counter at zero, for up to {@code replicas} views at once, that merges only when asked.
     *
     * @throws IllegalArgumentException if {@code replicas} is not positive
     */
    public static ArrayCrdtCounter create(int replicas) {
        return create(replicas, MergePolicy.manual());
    }

    /**
     * Returns a counter at zero, for up to {@code replicas} views at once, that merges by {@code policy}.
     *
     * @throws IllegalArgumentException if {@code replicas} is not positive
     */
    public static ArrayCrdtCounter create(int replicas, MergePolicy policy) {
        requirePositive(replicas, "replicas");
        return new ArrayCrdtCounter(replicas, policy);
    }

    /** Adds one to the pending updates. */
    public void weakIncrement() {
        global.local().weakIncrement();
    }

    /** Subtracts one in the pending updates. */
    public void weakDecrement() {
        global.local().weakDecrement();
    }

    /** Adds {@code amount}, which may be negative, to the pending updates. */
    public void weakAdd(long amount) {
        global.local().weakAdd(amount);
    }

    /** Returns the snapshot plus the pending updates. */
    public long weakValue() {
        return global.local().weakValue();
    }

    /** Adds one to the global view, and returns its new value. */
    public long strongIncrement() {
        return global.strongAdd(1);
    }

    /** Subtracts one from the global view, and returns its new value. */
    public long strongDecrement() {
        return global.strongAdd(-1);
    }

    /** Adds {@code amount}, which may be negative, to the global view, and returns its new value. */
    public long strongAdd(long amount) {
        return global.strongAdd(amount);
    }

    /** Returns the global view plus the pending updates. */
    public long strongValue() {
        return global.strongValue(global.localIfPresent());
    }

    /** Merges every view, and returns the global value. */
    public long sum() {
        return global.sum();
    }

    /** Atomically takes the {@link #sum()} and sets the global view to zero. No snapshot changes. */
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
    public void mergeAll() {
        global.mergeAll();
    }

    @Override
    public String toString() {
        return "ArrayCrdtCounter[merged=" + global.strongValue(null) + "]";
    }

    /** One replica of the counter. */
    public interface View extends LocalView {
        /** Adds one to the pending updates. */
        void weakIncrement();

        /** Subtracts one in the pending updates. */
        void weakDecrement();

        /** Adds {@code amount}, which may be negative, to the pending updates. */
        void weakAdd(long amount);

        /** Returns the snapshot plus the pending updates. */
        long weakValue();

        /** Adds one to the global view, and returns its new value. */
        long strongIncrement();

        /** Subtracts one from the global view, and returns its new value. */
        long strongDecrement();

        /** Adds {@code amount}, which may be negative, to the global view, and returns its new value. */
        long strongAdd(long amount);

        /** Returns the global view plus the pending updates. */
        long strongValue();
    }
}
