package io.mdt.types.counter;

import static java.util.Objects.requireNonNull;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import io.mdt.core.internal.ViewCache;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A counter for each key, in place of a {@code ConcurrentHashMap<K, LongAdder>}. Every key starts at zero, and wraps as
 * {@code long} does. Keys are not null, and are matched by {@code equals} and {@code hashCode}.
 *
 * <p><b>Weak counts are per key, not one snapshot across keys.</b> A view takes its snapshot of a key when it first
 * uses the key, and again when it pulls or merges. A read keeps no hold of its argument, so it takes no snapshot of a key
 * that is at zero. Of the keys that have nothing pending, a view may forget any when it pulls or merges. It forgets all
 * at {@link #snapshotThenReset()}, and when it knows over a thousand keys and several times as many as the map holds.
 * The next use then takes a new snapshot.
 *
 * <p>A weak update of a key that the view knows pays no fence, and allocates only once after the view's table is
 * rebuilt. It waits for the merge lock if another thread is merging its view, or has reset the map since the view's
 * last use. A merge of a view that has anything pending costs in proportion to the keys that the view knows. Its own
 * merges and pulls, and any policy, keep those in proportion to its updates; {@link #mergeAll()} alone keeps them in
 * proportion to the map.
 *
 * <p>If a key's {@code equals} or {@code hashCode} throws in a merge, nothing changes, and {@link View#discard()} drops
 * the updates that cannot be merged. They must not call back into the map. A call-back gets an
 * {@link IllegalStateException} where a count could be lost or misread, which in a merge is nearly always. The global
 * view is a {@code ConcurrentHashMap}. So where hash codes collide, a merge or a strong update calls {@code equals} and
 * {@code compareTo} inside {@code synchronized}, where blocking pins a virtual thread before Java 24, and a call-back from
 * a weak operation may deadlock.
 *
 * @param <K> the type of the keys
 * @see io.mdt.core the model
 */
public final class CounterMap<K> implements Mergeable<CounterMap.View<K>> {
    private final MapGlobal<K> global;

    /** A copy of the global view's reference. Racing threads all write the same value. */
    private @Nullable MapView<K> @Nullable [] cache;

    private CounterMap(MergePolicy policy) {
        this.global = new MapGlobal<>(policy);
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
        int hash = requireNonNull(key, "key").hashCode();
        view().addToOpenView(key, hash, amount);
    }

    /** Returns the calling thread's snapshot of a key plus its pending updates. */
    public long weakCount(K key) {
        requireNonNull(key, "key");
        return view().weakCount(key);
    }

    /** Adds {@code amount}, which may be negative, in the global view, and returns the new count. Takes the merge lock. */
    public long strongAdd(K key, long amount) {
        return global.add(key, amount);
    }

    /** Returns a key's count in the global view plus the calling thread's pending updates. Takes the merge lock. */
    public long strongCount(K key) {
        return global.strongCount(key, global.localIfPresent());
    }

    /** Returns the exact counts that are not zero: an immutable copy of the global view after {@link #mergeAll()}. */
    public Map<K, Long> snapshot() {
        return global.snapshot();
    }

    /**
     * Returns the {@link #snapshot()} and empties the global view, atomically: however threads race, each update is in
     * exactly one result. Keys that are not used again hold no memory afterwards. Those that another thread's view or
     * a {@link #newView()} knew take one more garbage collection to go, unless that view is used again. A closed view
     * keeps its keys for as long as the caller keeps the view.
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
    public void mergeAll() {
        global.mergeAll();
    }

    /** Describes the global view, and merges nothing. */
    @Override
    public String toString() {
        return "CounterMap[mergedKeys=" + global.cells.countNonZero() + "]";
    }

    private MapView<K> view() {
        MapView<K> view = ViewCache.find(cache);
        if (view == null) {
            view = global.cacheLocal();
            if (cache == null) {
                cache = global.cache();
            }
        }
        return view;
    }

    /**
     * A local view of a {@link CounterMap}.
     *
     * @param <K> the type of the keys
     */
    public sealed interface View<K> extends LocalView permits MapView {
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
