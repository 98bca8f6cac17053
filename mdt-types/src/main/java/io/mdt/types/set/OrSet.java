package io.mdt.types.set;

import static java.util.Objects.requireNonNull;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.Set;

/**
 * A <em>sorted</em> set, in place of a {@code ConcurrentSkipListSet}. For a set that needs no order,
 * {@code ConcurrentHashMap.newKeySet()} is faster. OR is for observed-remove: a remove takes away only the adds that
 * its view has seen, so when an add and a remove of one element have not seen each other, the add wins.
 *
 * <pre>{@code
 * OrSet<String> names = OrSet.create();
 * names.weakAdd("bob");
 * names.weakAdd("alice");
 * String first = names.snapshot().first(); // alice
 * }</pre>
 *
 * <p>It behaves as if every add, weak or strong, gave its element a new tag, and an element were present while it has a
 * tag. A weak remove takes away the tags that its view sees at that moment and no others, whatever is pulled or merged
 * later. A strong remove takes away those in the global view.
 *
 * <p>Elements are not null, and are told apart by the order alone, never by {@code equals} or {@code hashCode}. Of two
 * equal elements, the one present stays. An element that cannot be compared with itself is refused when it is offered.
 * If the order throws later, in a merge, a suppressed note on its exception names the element at fault. The view's
 * updates stay pending, and {@link View#discard()} drops them. If the view's thread has ended, only the updates to such
 * elements are dropped, and the others are merged. Of two elements that cannot be compared, the one at fault is the one
 * that is not merged yet, or else the one that also fails against other elements, or else the later one.
 *
 * <p>Reads take logarithmic time, and a merge costs in proportion to its updates. Memory follows the live elements and
 * the snapshots that views and callers still hold.
 *
 * @param <E> the type of the elements
 * @see <a href="{@docRoot}/io.mdt.types/module-summary.html">What weak, strong and exact mean</a>
 */
public final class OrSet<E> implements Mergeable<OrSet.View<E>> {
    private final SetGlobal<E> global;

    private OrSet(Order order, MergePolicy policy) {
        this.global = new SetGlobal<>(order, policy);
    }

    /** Returns a new set in natural order that merges only when asked to. */
    public static <E extends Comparable<? super E>> OrSet<E> create() {
        return create(MergePolicy.manual());
    }

    /** Returns a new set in natural order that merges by {@code policy}. */
    public static <E extends Comparable<? super E>> OrSet<E> create(MergePolicy policy) {
        return new OrSet<>(new Order(null), policy);
    }

    /** Returns a new set, ordered by {@code comparator}, that merges only when asked to. */
    public static <E> OrSet<E> create(Comparator<? super E> comparator) {
        return create(comparator, MergePolicy.manual());
    }

    /** Returns a new set, ordered by {@code comparator}, that merges by {@code policy}. */
    public static <E> OrSet<E> create(Comparator<? super E> comparator, MergePolicy policy) {
        return new OrSet<>(new Order(requireNonNull(comparator, "comparator")), policy);
    }

    /**
     * Adds in the calling thread's view. Takes the merge lock if it collides with a {@link #mergeAll()}, and each time
     * that a very long run of pending updates has doubled and is compacted.
     */
    public void weakAdd(E element) {
        global.checkOffered(element);
        global.local().addChecked(element);
    }

    /**
     * Removes the adds of an element that the calling thread's view sees now. Waits as {@link #weakAdd} does.
     *
     * <p>The argument may be changed and reused once this returns, unless it is itself an object that was added. To
     * allow that, any argument but an {@code Integer}, a {@code Long} or a {@code String} is looked up at once, as by
     * {@link #weakContains}. If the order throws on it in that look-up, the argument itself stays pending, and must not
     * change until it is merged or discarded.
     */
    public void weakRemove(E element) {
        global.checkOffered(element);
        global.local().removeChecked(element);
    }

    /** Looks in the calling thread's snapshot and pending updates. Wait-free, unless the policy makes it pull. */
    public boolean weakContains(E element) {
        requireNonNull(element, "element");
        return global.local().weakContains(element);
    }

    /** Adds in the global view, and returns whether the element was absent there. Takes the merge lock. */
    public boolean strongAdd(E element) {
        return global.updateChecked(global.checkOffered(element), true);
    }

    /** Removes from the global view, and returns whether the element was present there. Takes the merge lock. */
    public boolean strongRemove(E element) {
        return global.updateChecked(global.checkOffered(element), false);
    }

    /**
     * Looks in the global view and the calling thread's pending updates. Takes the merge lock if one of them is to this
     * element.
     */
    public boolean strongContains(E element) {
        View<E> view = global.localIfPresent();
        if (view != null) {
            return view.strongContains(element);
        }
        global.checkQueried(element);
        return global.tree.contains(element);
    }

    /**
     * Returns the exact contents: the global view after {@link #mergeAll()}. The result is immutable, and no element is
     * copied to make it or its sub-ranges. They are all serializable if their elements and the comparator are.
     */
    public NavigableSet<E> snapshot() {
        global.mergeAll();
        return new SetSnapshot<>(global.tree);
    }

    /**
     * Returns a live set on strong operations. Each of its methods first merges the calling thread's pending updates,
     * if it has any, and then reads or updates the global view. An iterator or a stream covers one version, in order.
     * Bulk updates are not atomic. Like a {@code TreeSet}, it obeys {@link Set} only if the order agrees with
     * {@code equals}.
     */
    public Set<E> asSet() {
        return new LiveSet<>(global);
    }

    @Override
    public View<E> local() {
        return global.local();
    }

    @Override
    public View<E> newView() {
        return global.newView();
    }

    @Override
    public void mergeAll() {
        global.mergeAll();
    }

    /** Describes the global view, and merges nothing. */
    @Override
    public String toString() {
        return "OrSet[mergedSize=" + global.tree.size() + "]";
    }

    /**
     * A local view of an {@link OrSet}.
     *
     * @param <E> the type of the elements
     */
    public sealed interface View<E> extends LocalView permits SetView {
        /** Adds in this view. */
        void weakAdd(E element);

        /** Removes the adds of an element that this view sees now. See {@link OrSet#weakRemove} for reusing it. */
        void weakRemove(E element);

        /** Looks in this view's snapshot and pending updates. */
        boolean weakContains(E element);

        /** Adds in the global view, and returns whether the element was absent there. */
        boolean strongAdd(E element);

        /** Removes from the global view, and returns whether the element was present there. */
        boolean strongRemove(E element);

        /** Looks in the global view and this view's pending updates. */
        boolean strongContains(E element);

        /**
         * Drops the pending updates, such as those that the order fails to merge. The snapshot stays.
         *
         * @throws IllegalStateException if this view is closed
         */
        void discard();
    }
}
