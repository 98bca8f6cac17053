package io.mdt.types.value;

import static java.util.Objects.requireNonNull;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * An {@link Accumulator} for each key, in place of {@code ConcurrentHashMap.compute} on mutable values: statistics per
 * route, or a list per user. Keys are not null, and are matched by {@code equals} and {@code hashCode}.
 *
 * <pre>{@code
 * AccumulatorMap<String, LongSummaryStatistics> byRoute =
 *         AccumulatorMap.create(LongSummaryStatistics::new, LongSummaryStatistics::combine);
 * byRoute.weakUpdate("/orders", statistics -> statistics.accept(17));
 * Map<String, LongSummaryStatistics> thisPeriod = byRoute.snapshotThenReset();
 * }</pre>
 *
 * <p>Each view has a state for every key that it has updated since its last merge. So with many pool threads choose
 * {@linkplain MergePolicy#shared() shared views}, and merge rarely. Virtual threads borrow those under every policy.
 *
 * <p>Exact reads are consistent across keys, and no update waits for one. The accumulator's rules for your code hold
 * here too, for the keys' methods as well. If one of those or {@code addInto} throws in a merge, the exception names
 * the key, and only that key's pending state is lost.
 *
 * @param <K> the type of the keys
 * @param <A> the type of each key's state
 * @see <a href="{@docRoot}/io.mdt.types/module-summary.html">What weak, strong and exact mean</a>
 */
public final class AccumulatorMap<K, A> implements Mergeable<AccumulatorMap.View<K, A>> {
    private final AccumulatorMapView.Global<K, A> global;

    private AccumulatorMap(Supplier<A> empty, BiConsumer<A, A> addInto, MergePolicy policy) {
        this.global = new AccumulatorMapView.Global<>(
                requireNonNull(empty, "empty"), requireNonNull(addInto, "addInto"), policy);
    }

    /** Returns a new map that merges only when asked to. The arguments are those of {@link Accumulator#create}. */
    public static <K, A> AccumulatorMap<K, A> create(Supplier<A> empty, BiConsumer<A, A> addInto) {
        return create(empty, addInto, MergePolicy.manual());
    }

    /** Returns a new map that merges by {@code policy}. */
    public static <K, A> AccumulatorMap<K, A> create(Supplier<A> empty, BiConsumer<A, A> addInto, MergePolicy policy) {
        return new AccumulatorMap<>(empty, addInto, policy);
    }

    /** Runs {@code update} on the state that is pending for a key in the calling thread's view. It costs one fence. */
    public void weakUpdate(K key, Consumer<A> update) {
        requireNonNull(key, "key");
        requireNonNull(update, "update");
        global.update(global.viewForUpdates(), key, update);
    }

    /**
     * Returns the exact states: a deep copy of the global view after {@link #mergeAll()}, which is the caller's to
     * keep.
     */
    public Map<K, A> snapshot() {
        return global.snapshot();
    }

    /**
     * Returns the exact states and empties the global view, atomically: however threads race, each update is in exactly
     * one result. Keys that are not used again hold no memory afterwards.
     */
    public Map<K, A> snapshotThenReset() {
        return global.snapshotThenReset();
    }

    @Override
    public View<K, A> local() {
        return global.local();
    }

    @Override
    public View<K, A> newView() {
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

    /** Names the type. It merges nothing, and leaves out the states, which may be large. */
    @Override
    public String toString() {
        return "AccumulatorMap[]";
    }

    /**
     * A local view of an {@link AccumulatorMap}.
     *
     * @param <K> the type of the keys
     * @param <A> the type of each key's state
     */
    public sealed interface View<K, A> extends LocalView permits AccumulatorMapView {
        /** Runs {@code update} on the state that is pending for a key in this view. */
        void weakUpdate(K key, Consumer<A> update);
    }
}
