package io.mdt.crdt;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import java.util.Comparator;
import java.util.NavigableSet;

/**
 * The textbook observed-remove set, on persistent collections. Every add makes a new tag, a remove takes away the tags
 * it has observed, and an element is present while it has a tag: so an add wins over a concurrent remove.
 *
 * <p>Elements are ordered by the comparator alone and may not be null. Of two equal elements, the one present stays. An
 * element keeps a tag for every add since it was last removed.
 *
 * @param <E> the type of the elements
 */
public final class TaggedOrSet<E> implements Mergeable<TaggedOrSet.View<E>> {
    private final GlobalSet<E> global;

    private TaggedOrSet(Comparator<? super E> comparator, MergePolicy policy) {
        this.global = new GlobalSet<>(comparator, policy);
    }

    /** Returns an empty set in natural order that merges only when asked. */
    public static <E extends Comparable<? super E>> TaggedOrSet<E> create() {
        return create(MergePolicy.manual());
    }

    /** Returns an empty set in natural order that merges by {@code policy}. */
    public static <E extends Comparable<? super E>> TaggedOrSet<E> create(MergePolicy policy) {
        return create(Comparator.<E>naturalOrder(), policy);
    }

    /** Returns an empty set in the order of {@code comparator} that merges only when asked. */
    public static <E> TaggedOrSet<E> create(Comparator<? super E> comparator) {
        return create(comparator, MergePolicy.manual());
    }

    /** Returns an empty set in the order of {@code comparator} that merges by {@code policy}. */
    public static <E> TaggedOrSet<E> create(Comparator<? super E> comparator, MergePolicy policy) {
        return new TaggedOrSet<>(comparator, policy);
    }

    /** Gives {@code element} a new tag, as a pending update. */
    public void weakAdd(E element) {
        global.local().weakAdd(element);
    }

    /** Removes the tags of {@code element} that the local view has now, as a pending update. */
    public void weakRemove(E element) {
        global.local().weakRemove(element);
    }

    /** Returns whether {@code element} is in the snapshot after the pending updates. */
    public boolean weakContains(E element) {
        return global.local().weakContains(element);
    }

    /** Gives {@code element} a new tag in the global view, and returns whether it was absent there. */
    public boolean strongAdd(E element) {
        return global.strongAdd(element);
    }

    /** Removes the tags of {@code element} from the global view, and returns whether there were any. */
    public boolean strongRemove(E element) {
        return global.strongRemove(element);
    }

    /** Returns whether {@code element} is in the global view after the pending updates. */
    public boolean strongContains(E element) {
        return global.strongContains(element, global.localIfPresent());
    }

    /** Merges every view, and returns an immutable copy of the global view's elements. */
    public NavigableSet<E> snapshot() {
        global.mergeAll();
        return global.state.copyOfElements();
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

    @Override
    public String toString() {
        return "TaggedOrSet[mergedSize=" + global.state.size() + "]";
    }

    /**
     * One replica of the set.
     *
     * @param <E> the type of the elements
     */
    public interface View<E> extends LocalView {
        /** Gives {@code element} a new tag, as a pending update. */
        void weakAdd(E element);

        /** Removes the tags of {@code element} that the local view has now, as a pending update. */
        void weakRemove(E element);

        /** Returns whether {@code element} is in the snapshot after the pending updates. */
        boolean weakContains(E element);

        /** Gives {@code element} a new tag in the global view, and returns whether it was absent there. */
        boolean strongAdd(E element);

        /** Removes the tags of {@code element} from the global view, and returns whether there were any. */
        boolean strongRemove(E element);

        /** Returns whether {@code element} is in the global view after the pending updates. */
        boolean strongContains(E element);

        /** Drops the pending updates, which is the way out when they make the comparator throw in a merge. */
        void discard();
    }
}
