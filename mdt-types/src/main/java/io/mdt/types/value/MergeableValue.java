package io.mdt.types.value;

import static java.util.Objects.requireNonNull;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import java.util.function.UnaryOperator;

/**
 * Immutable state of your own, such as a record or a persistent collection, in place of
 * {@code AtomicReference.updateAndGet}. An update is a function from one state to the next. States are not null.
 *
 * <pre>{@code
 * MergeableValue<Integer> longest = MergeableValue.create(0);
 * longest.weakUpdate(length -> Math.max(length, 42));
 * int result = longest.snapshot();
 * }</pre>
 *
 * <p>A merge replays the pending updates on the global view, and so do a pull and a strong read. So <b>an update may
 * run many times, on any thread, and must have no side effects</b>. It is kept until it is merged. With a
 * {@link ThreeWayMerge}, each update runs just once, and the function reconciles the results.
 *
 * <p>An update that throws changes nothing. If one throws when it is replayed, the merge changes nothing, and
 * {@link View#discard()} drops the updates that cannot be merged. Your code gets an {@link IllegalStateException} if it
 * calls back into the value.
 *
 * @param <S> the type of the state
 * @see <a href="{@docRoot}/io.mdt.types/module-summary.html">What weak, strong and exact mean</a>
 */
public final class MergeableValue<S> implements Mergeable<MergeableValue.View<S>> {
    private final ValueGlobal<S> global;

    private MergeableValue(ValueGlobal<S> global) {
        this.global = global;
    }

    /** Returns a new value that merges by replay, and only when asked to. */
    public static <S> MergeableValue<S> create(S initial) {
        return create(initial, MergePolicy.manual());
    }

    /** Returns a new value that merges by replay, and by {@code policy}. */
    public static <S> MergeableValue<S> create(S initial, MergePolicy policy) {
        return new MergeableValue<>(new ValueGlobal<>(initial, null, policy));
    }

    /** Returns a new value that settles conflicts with {@code merge}, and merges only when asked to. */
    public static <S> MergeableValue<S> create(S initial, ThreeWayMerge<S> merge) {
        return create(initial, merge, MergePolicy.manual());
    }

    /** Returns a new value that settles conflicts with {@code merge}, and merges by {@code policy}. */
    public static <S> MergeableValue<S> create(S initial, ThreeWayMerge<S> merge, MergePolicy policy) {
        return new MergeableValue<>(new ValueGlobal<>(initial, requireNonNull(merge, "merge"), policy));
    }

    /** Applies {@code update} in the calling thread's view. It costs one fence. */
    public void weakUpdate(UnaryOperator<S> update) {
        requireNonNull(update, "update");
        global.local().weakUpdate(update);
    }

    /** Returns the calling thread's snapshot with its pending updates. Wait-free, unless the policy makes it pull. */
    public S weakRead() {
        return global.local().weakRead();
    }

    /** Applies {@code update} to the global view, once and under the merge lock, and returns the new state. */
    public S strongUpdate(UnaryOperator<S> update) {
        return global.update(update);
    }

    /** Returns the global view with the calling thread's pending updates. Takes the merge lock if there are any. */
    public S strongRead() {
        View<S> view = global.localIfPresent();
        return view == null ? global.read() : view.strongRead();
    }

    /** Returns the exact state: the global view after {@link #mergeAll()}. */
    public S snapshot() {
        global.mergeAll();
        return global.state;
    }

    @Override
    public View<S> local() {
        return global.local();
    }

    @Override
    public View<S> newView() {
        return global.newView();
    }

    @Override
    public void mergeAll() {
        global.mergeAll();
    }

    /** Names the type of the state, which itself may be large, and merges nothing. */
    @Override
    public String toString() {
        return "MergeableValue[" + global.state.getClass().getSimpleName() + "]";
    }

    /**
     * Reconciles a view with a global view that has changed since the view's snapshot. If it has not, the view's state
     * simply becomes the global one. It must have no side effects, since pulls and strong reads call it too.
     *
     * @param <S> the type of the state
     */
    @FunctionalInterface
    public interface ThreeWayMerge<S> {
        /**
         * Returns {@code global} with the changes from {@code base} to {@code mine}, or throws to refuse them.
         *
         * @param base the view's snapshot
         * @param mine the snapshot with the pending updates
         * @param global the global view now
         */
        S merge(S base, S mine, S global);
    }

    /**
     * A local view of a {@link MergeableValue}.
     *
     * @param <S> the type of the state
     */
    public sealed interface View<S> extends LocalView permits ValueView {
        /** Applies {@code update} in this view. */
        void weakUpdate(UnaryOperator<S> update);

        /** Returns this view's snapshot with its pending updates. */
        S weakRead();

        /** Applies {@code update} to the global view, and returns the new state. */
        S strongUpdate(UnaryOperator<S> update);

        /** Returns the global view with this view's pending updates. */
        S strongRead();

        /**
         * Drops the pending updates, such as those that fail to merge. The snapshot stays.
         *
         * @throws IllegalStateException if this view is closed
         */
        void discard();
    }
}
