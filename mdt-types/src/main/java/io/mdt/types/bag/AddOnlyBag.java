package io.mdt.types.bag;

import static java.util.Objects.requireNonNull;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import java.util.Collection;
import java.util.Collections;

/**
 * Collects results from many threads, in place of a {@code ConcurrentLinkedQueue} or a synchronized list. It keeps the
 * very objects added to it, duplicates included, and never removes one. Elements are not null.
 *
 * <pre>{@code
 * AddOnlyBag<Integer> squares = AddOnlyBag.create();
 * IntStream.range(0, 1000).parallel().forEach(number -> squares.weakAdd(number * number));
 * Collection<Integer> all = squares.snapshot();
 * }</pre>
 *
 * <p>Adding calls no user code, and a merge copies no elements. Look-ups match by {@code equals} and {@code hashCode},
 * through an index that is built only if something is looked up. A look-up first indexes, under a lock, the elements
 * that no look-up has seen; otherwise it takes constant time, or logarithmic time in the number of duplicates.
 *
 * <p>If an element's {@code hashCode} or {@code equals} throws as it is indexed, the look-up throws, with a suppressed
 * note that names the element, and the bag stays whole. The next look-up tries that element again. If it still throws,
 * it stays out of the index, and look-ups compare their argument with it by {@code equals}, as a list's would.
 *
 * @param <E> the type of the elements
 * @see <a href="{@docRoot}/io.mdt.types/module-summary.html">What weak, strong and exact mean</a>
 */
public final class AddOnlyBag<E> implements Mergeable<AddOnlyBag.View<E>> {
    private final BagGlobal<E> global;

    private AddOnlyBag(MergePolicy policy) {
        this.global = new BagGlobal<>(policy);
    }

    /** Returns a new bag that merges only when asked to. */
    public static <E> AddOnlyBag<E> create() {
        return create(MergePolicy.manual());
    }

    /** Returns a new bag that merges by {@code policy}. */
    public static <E> AddOnlyBag<E> create(MergePolicy policy) {
        return new AddOnlyBag<>(policy);
    }

    /** Adds to the calling thread's view. Wait-free, unless the policy makes it merge or has shared views. */
    public void weakAdd(E element) {
        requireNonNull(element, "element");
        if (global.hasSharedViews()) {
            global.update(null, BagView::appendInGuard, element);
        } else {
            global.local().append(element);
        }
    }

    /** Returns whether {@link #weakCount} is positive. */
    public boolean weakContains(Object element) {
        return weakCount(element) > 0;
    }

    /** Counts the equal elements in the calling thread's snapshot and pending updates. */
    public long weakCount(Object element) {
        requireNonNull(element, "element");
        return global.hasSharedViews() ? strongCount(element) : global.local().weakCount(element);
    }

    /** Counts all elements in the calling thread's snapshot and pending updates. */
    public long weakSize() {
        return global.hasSharedViews() ? strongSize() : global.local().weakSize();
    }

    /** Adds to the global view. Takes the merge lock. */
    public void strongAdd(E element) {
        global.append(requireNonNull(element, "element"));
    }

    /** Returns whether {@link #strongCount} is positive. */
    public boolean strongContains(Object element) {
        return strongCount(element) > 0;
    }

    /**
     * Counts the equal elements in the global view and the calling thread's pending updates. Takes the merge lock if
     * any are pending.
     */
    public long strongCount(Object element) {
        requireNonNull(element, "element");
        View<E> view = global.viewForStrongReads();
        return view == null ? global.count(element, global.size()) : view.strongCount(element);
    }

    /**
     * Counts all elements in the global view and the calling thread's pending updates. Takes the merge lock if any are
     * pending.
     */
    public long strongSize() {
        View<E> view = global.viewForStrongReads();
        return view == null ? global.size() : view.strongSize();
    }

    /**
     * Returns the exact contents: the global view after {@link #mergeAll()}, in the order of the merges. The result is
     * immutable, and no element is copied to make it. It is serializable if its elements are.
     */
    public Collection<E> snapshot() {
        global.mergeAll();
        return Collections.unmodifiableCollection(global.snapshot());
    }

    /**
     * Returns a live collection on strong operations. Each of its methods first merges the calling thread's pending
     * updates, if it has any, and then reads or adds to the global view. An iterator or a stream covers one version.
     * Removing an element throws {@link UnsupportedOperationException}.
     */
    public Collection<E> asCollection() {
        return new LiveBag<>(global);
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
        return "AddOnlyBag[mergedSize=" + global.size() + "]";
    }

    /**
     * A local view of an {@link AddOnlyBag}.
     *
     * @param <E> the type of the elements
     */
    public sealed interface View<E> extends LocalView permits BagView {
        /** Adds to this view. */
        void weakAdd(E element);

        /** Returns whether {@link #weakCount} is positive. */
        default boolean weakContains(Object element) {
            return weakCount(element) > 0;
        }

        /** Counts the equal elements in this view's snapshot and pending updates. */
        long weakCount(Object element);

        /** Counts all elements in this view's snapshot and pending updates. */
        long weakSize();

        /** Adds to the global view. */
        void strongAdd(E element);

        /** Returns whether {@link #strongCount} is positive. */
        default boolean strongContains(Object element) {
            return strongCount(element) > 0;
        }

        /** Counts the equal elements in the global view and this view's pending updates. */
        long strongCount(Object element);

        /** Counts all elements in the global view and this view's pending updates. */
        long strongSize();
    }
}
