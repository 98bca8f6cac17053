package io.mdt.types.set;

import static java.util.Objects.requireNonNull;

import io.mdt.types.internal.PositionSpliterator;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.NavigableSet;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.Spliterators;
import org.jspecify.annotations.Nullable;

/**
 * A range of one version of the tree, in either direction. All navigation is arithmetic on <em>positions</em>, which
 * number the whole tree's elements in this set's direction.
 */
@SuppressWarnings("serial") // A SerializedSet is written in its place.
final class SetSnapshot<E> extends ImmutableSet<E> implements NavigableSet<E>, Serializable {
    private static final long serialVersionUID = 1L;

    private final TagTree tree;
    private final boolean descending;
    private final @Nullable Bound start;
    private final @Nullable Bound end;

    // The positions in the range.
    private final int from;
    private final int to;

    record Bound(Object element, boolean inclusive) {}

    SetSnapshot(TagTree tree) {
        this(tree, false, null, null);
    }

    private SetSnapshot(TagTree tree, boolean descending, @Nullable Bound start, @Nullable Bound end) {
        this(tree, descending, start, end, /* whole= */ false);
    }

    private SetSnapshot(TagTree tree, boolean descending, @Nullable Bound start, @Nullable Bound end, boolean whole) {
        this.tree = tree;
        this.descending = descending;
        this.start = start;
        this.end = end;
        this.from = whole || start == null ? 0 : countBefore(start.element(), !start.inclusive());
        this.to = Math.max(from, whole || end == null ? tree.size() : countBefore(end.element(), end.inclusive()));
    }

    /** Returns a range whose bounds admit the whole tree. It compares nothing. */
    static <E> SetSnapshot<E> ofWhole(TagTree tree, boolean descending, @Nullable Bound start, @Nullable Bound end) {
        return new SetSnapshot<>(tree, descending, start, end, /* whole= */ true);
    }

    @Override
    public int size() {
        return to - from;
    }

    @Override
    public boolean contains(@Nullable Object element) {
        int rank = element == null ? -1 : tree.rank(element);
        return rank >= 0 && from <= mirror(rank) && mirror(rank) < to;
    }

    @Override
    public @Nullable Comparator<? super E> comparator() {
        Comparator<Object> ascending = tree.order.comparator();
        return descending ? Collections.reverseOrder(ascending) : ascending;
    }

    @Override
    public Iterator<E> iterator() {
        return Spliterators.iterator(spliterator());
    }

    @Override
    public Iterator<E> descendingIterator() {
        return descendingSet().iterator();
    }

    @Override
    public Spliterator<E> spliterator() {
        return PositionSpliterator.ofSortedSet(() -> this::get, size(), comparator());
    }

    @Override
    public E first() {
        return orThrow(firstFrom(from));
    }

    @Override
    public E last() {
        return orThrow(lastBefore(to));
    }

    @Override
    public @Nullable E lower(E element) {
        return lastBefore(countBefore(element, false));
    }

    @Override
    public @Nullable E floor(E element) {
        return lastBefore(countBefore(element, true));
    }

    @Override
    public @Nullable E ceiling(E element) {
        return firstFrom(countBefore(element, false));
    }

    @Override
    public @Nullable E higher(E element) {
        return firstFrom(countBefore(element, true));
    }

    @Override
    public E pollFirst() {
        throw refusal();
    }

    @Override
    public E pollLast() {
        throw refusal();
    }

    @Override
    public NavigableSet<E> descendingSet() {
        return new SetSnapshot<>(tree, !descending, /* start= */ end, /* end= */ start);
    }

    @Override
    public NavigableSet<E> subSet(E fromElement, boolean fromInclusive, E toElement, boolean toInclusive) {
        Bound newStart = bound(fromElement, fromInclusive, "fromElement");
        Bound newEnd = bound(toElement, toInclusive, "toElement");
        if (compare(fromElement, toElement) > 0) {
            throw new IllegalArgumentException("fromElement comes after toElement");
        }
        return new SetSnapshot<>(tree, descending, newStart, newEnd);
    }

    @Override
    public NavigableSet<E> headSet(E toElement, boolean inclusive) {
        return new SetSnapshot<>(tree, descending, start, bound(toElement, inclusive, "toElement"));
    }

    @Override
    public NavigableSet<E> tailSet(E fromElement, boolean inclusive) {
        return new SetSnapshot<>(tree, descending, bound(fromElement, inclusive, "fromElement"), end);
    }

    @Override
    public NavigableSet<E> subSet(E fromElement, E toElement) {
        return subSet(fromElement, true, toElement, false);
    }

    @Override
    public NavigableSet<E> headSet(E toElement) {
        return headSet(toElement, false);
    }

    @Override
    public NavigableSet<E> tailSet(E fromElement) {
        return tailSet(fromElement, true);
    }

    private Bound bound(Object element, boolean inclusive, String name) {
        requireNonNull(element, name);
        boolean beforeStart = start != null && isOutside(compare(start.element(), element), inclusive, start);
        boolean afterEnd = end != null && isOutside(compare(element, end.element()), inclusive, end);
        if (beforeStart || afterEnd) {
            throw new IllegalArgumentException(name + " is out of range: " + element);
        }
        return new Bound(element, inclusive);
    }

    private static boolean isOutside(int overshoot, boolean inclusive, Bound limit) {
        return overshoot > 0 || (overshoot == 0 && inclusive && !limit.inclusive());
    }

    private int compare(Object left, Object right) {
        return descending ? tree.order.compare(right, left) : tree.order.compare(left, right);
    }

    /** Counts the tree's elements that come before {@code element} in this direction, and an equal one if asked. */
    private int countBefore(Object element, boolean andEqual) {
        int rank = tree.rank(requireNonNull(element, "element"));
        if (rank < 0) {
            return descending ? tree.size() - ~rank : ~rank;
        }
        return andEqual ? mirror(rank) + 1 : mirror(rank);
    }

    /** Turns a rank into a position, and a position into a rank. */
    private int mirror(int index) {
        return descending ? tree.size() - 1 - index : index;
    }

    private @Nullable E firstFrom(int position) {
        return elementAt(Math.max(position, from));
    }

    private @Nullable E lastBefore(int position) {
        return elementAt(Math.min(position, to) - 1);
    }

    private @Nullable E elementAt(int position) {
        return from <= position && position < to ? get(position - from) : null;
    }

    /** Returns the element at an index in this range. */
    @SuppressWarnings("unchecked") // The tree holds only elements.
    private E get(long index) {
        return (E) tree.elementAt(mirror(from + (int) index));
    }

    private E orThrow(@Nullable E element) {
        if (element == null) {
            throw new NoSuchElementException("the set is empty");
        }
        return element;
    }

    private Object writeReplace() {
        Object[] ascending = descending ? descendingSet().toArray() : toArray();
        return new SerializedSet(tree.order, ascending, descending, start, end);
    }

    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw new InvalidObjectException("a snapshot is read from its serial form");
    }
}
