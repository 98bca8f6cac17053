package io.mdt.types.internal;

import java.util.AbstractCollection;
import java.util.Collection;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;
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

    /** The inherited one would take its size from one version and its elements from another. */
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
