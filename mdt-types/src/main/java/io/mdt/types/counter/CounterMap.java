package io.mdt.types.counter;

import static java.util.Objects.requireNonNull;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import java.util.Map;

/**
 * A counter for each key, in place of a {@code ConcurrentHashMap<K, LongAdder>}. Every key starts at zero, and wraps as
 * {@code long} does. Keys are not null, and are matched by {@code equals} and {@code hashCode}.
 *
 * <pre>{@code
 * CounterMap<String> calls = CounterMap.create(MergePolicy.shared());
 * calls.weakIncrement("/orders");                           // on any thread
 * Map<String, Long> thisPeriod = calls.snapshotThenReset(); // each update is in exactly one result
 * }</pre>
 *
 * <p><b>Weak counts are per key, not one snapshot across keys.</b> A view takes its snapshot of a key when it first
 * uses the key, and again when it pulls or merges. A read keeps no hold of its argument, so it takes no snapshot of a
 * key that is at zero. Of the keys that have nothing pending, a view may forget any when it pulls or merges. It forgets
 * all at {@link #snapshotThenReset()}, and when it has known over a thousand keys, removed ones included, and several
 * times as many as the map holds. The next use then takes a new snapshot.
 *
 * <p><b>Exact reads are consistent.</b> One that holds an update, weak or strong, holds every update that happened
 * before that one, to any key. Weak updates go on while it merges and copies, and strong operations wait.
 *
 * <p>A weak update of a key that the view knows costs one look-up and one fence, and allocates nothing. In a private
 * view, it waits only while a merger has that view forget keys. A merge costs in proportion to the keys that were
 * updated, and a view's own merge or pull also to those that it knows, which it keeps in proportion to its updates. A
 * private view holds each key that its thread uses, so with many threads choose {@linkplain MergePolicy#shared() shared
 * views}.
 *
 * <p>If a key's {@code equals} or {@code hashCode} throws in a merge, nothing changes, and {@link View#discard()} drops
 * the updates that cannot be merged. A shared view reports such a key once, drops it, and merges the others, unless it
 * threw a {@link VirtualMachineError}. Those methods must not call back into the map, and get an
 * {@link IllegalStateException} where a count could be lost or misread. Where more than four keys have one hash code, a
 * {@code ConcurrentHashMap} holds the rest. That calls {@code equals} and {@code compareTo} inside
 * {@code synchronized}, where blocking pins a virtual thread before Java 24.
 *
 * @param <K> the type of the keys
 * @see <a href="{@docRoot}/io.mdt.types/module-summary.html">What weak, strong and exact mean</a>
 */
public final class CounterMap<K> implements Mergeable<CounterMap.View<K>> {
    private final CounterMapGlobal<K> global;

    private CounterMap(MergePolicy policy) {
        this.global = new CounterMapGlobal<>(policy);
    }

    /** Returns a new map that merges only when asked to. */
    public static <K> CounterMap<K> create() {
        return create(MergePolicy.manual());
    }

    /** Returns a new map that merges by {@code policy}. */
    public static <K> CounterMap<K> create(MergePolicy policy) {
        return new CounterMap<>(policy);
    }

    /** Adds one to a key in the calling thread's view. */
    public void weakIncrement(K key) {
        weakAdd(key, 1);
    }

    /** Adds {@code amount}, which may be negative, to a key in the calling thread's view. */
    public void weakAdd(K key, long amount) {
        requireNonNull(key, "key");
        if (global.hasSharedViews()) {
            global.lookUpAndAdd(null, key, amount);
        } else {
            // The key's method may close the view, so it runs before the view is found.
            int hash = key.hashCode();
            global.local().add(key, hash, amount);
        }
    }

    /** Returns the calling thread's snapshot of a key plus its pending updates. */
    public long weakCount(K key) {
        requireNonNull(key, "key");
        return global.hasSharedViews()
                ? global.table().countOf(key)
                : global.local().weakCount(key);
    }

    /**
     * Adds {@code amount}, which may be negative, in the global view, and returns the new count. Takes the merge lock.
     */
    public long strongAdd(K key, long amount) {
        return global.add(key, amount);
    }

    /** Returns a key's count in the global view plus the calling thread's pending updates. Takes the merge lock. */
    public long strongCount(K key) {
        return global.strongCount(key, global.viewForStrongReads());
    }

    /** Returns a key's exact count: that in the global view after {@link #mergeAll()}. */
    public long count(K key) {
        return global.count(requireNonNull(key, "key"));
    }

    /**
     * Returns a key's exact {@link #count} and sets it to zero, atomically: however threads race, each update is in
     * exactly one result, or stays in the map. The map and its open views let go of the key.
     */
    public long remove(K key) {
        return global.remove(requireNonNull(key, "key"));
    }

    /** Returns the exact counts that are not zero: an immutable copy of the global view after {@link #mergeAll()}. */
    public Map<K, Long> snapshot() {
        return global.snapshot();
    }

    /**
     * Returns the {@link #snapshot()} and empties the global view, atomically: however threads race, each update is in
     * exactly one result. Keys that are not used again hold no memory afterwards, except until the next reset in a
     * view whose update had stalled. A closed view keeps its keys for as long as the caller keeps the view.
     */
    public Map<K, Long> snapshotThenReset() {
        return global.snapshotThenReset();
    }

    @Override
    public View<K> local() {
        return global.local();
    }

    @Override
    public View<K> newView() {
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
        return "CounterMap[mergedKeys=" + global.countNonZero() + "]";
    }

    /**
     * A local view of a {@link CounterMap}.
     *
     * @param <K> the type of the keys
     */
    public sealed interface View<K> extends LocalView permits CounterMapView {
        /** Adds one to a key in this view. */
        default void weakIncrement(K key) {
            weakAdd(key, 1);
        }

        /** Adds {@code amount}, which may be negative, to a key in this view. */
        void weakAdd(K key, long amount);

        /** Returns this view's snapshot of a key plus its pending updates. */
        long weakCount(K key);

        /** Adds {@code amount}, which may be negative, in the global view, and returns the new count. */
        long strongAdd(K key, long amount);

        /** Returns a key's count in the global view plus this view's pending updates. */
        long strongCount(K key);

        /**
         * Drops the pending updates, such as those whose keys fail to merge, and forgets all keys.
         *
         * @throws IllegalStateException if this view is closed
         */
        void discard();
    }
}
