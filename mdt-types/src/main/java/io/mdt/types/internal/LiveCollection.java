package io.mdt.types.internal;

import static java.util.Objects.requireNonNull;

import java.util.AbstractCollection;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A collection that changes, and answers each read from its latest immutable version.
 *
 * @param <E> the type of the elements
 */
public abstract class LiveCollection<E> extends AbstractCollection<E> {
    /** For subclasses. */
    protected LiveCollection() {}

    /** Returns the contents as of now. */
    protected abstract Collection<E> version();

    /** Throws if this collection refuses the element. It changes nothing. */
    protected abstract void checkOffered(E element);

    /** Adds an element that {@link #checkOffered} has accepted, and returns whether that changed the collection. */
    protected abstract boolean addChecked(E element);

    @Override
    public final boolean add(E element) {
        checkOffered(element);
        return addChecked(element);
    }

    /** Checks all elements before it adds any, so that a refusal changes nothing. */
    @Override
    public final boolean addAll(Collection<? extends E> elements) {
        List<E> offered = new ArrayList<>(requireNonNull(elements, "elements"));
        offered.forEach(this::checkOffered);
        boolean changed = false;
        for (E element : offered) {
            changed |= addChecked(element);
        }
        return changed;
    }

    @Override
    public boolean removeAll(Collection<?> elements) {
        return super.removeAll(requireNonNull(elements, "elements"));
    }

    @Override
    public final boolean retainAll(Collection<?> elements) {
        return super.retainAll(requireNonNull(elements, "elements"));
    }

    @Override
    public final boolean removeIf(Predicate<? super E> filter) {
        return super.removeIf(requireNonNull(filter, "filter"));
    }

    @Override
    public final boolean containsAll(Collection<?> elements) {
        return super.containsAll(requireNonNull(elements, "elements"));
    }

    @Override
    public final void forEach(Consumer<? super E> action) {
        super.forEach(requireNonNull(action, "action"));
    }

    @Override
    public final int size() {
        return version().size();
    }

    @Override
    public final boolean contains(Object element) {
        return version().contains(element);
    }

    @Override
    public Iterator<E> iterator() {
        return version().iterator();
    }

    /**
     * Returns a spliterator over one version. The inherited method would take its size from one version and its
     * elements from another.
     */
    @Override
    public Spliterator<E> spliterator() {
        Collection<E> version = version();
        int shared = version.spliterator().characteristics() & ~(Spliterator.IMMUTABLE | Spliterator.SORTED);
        return Spliterators.spliterator(version, shared);
    }

    @Override
    public final Stream<E> stream() {
        return version().stream();
    }

    @Override
    public final Stream<E> parallelStream() {
        return version().parallelStream();
    }
}
