package io.mdt.types.internal;

import java.util.Iterator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Goes through a fixed version of a collection, and removes from the live one.
 *
 * @param <E> the type of the elements
 */
public final class RemovingIterator<E> implements Iterator<E> {
    private final Iterator<E> version;
    private final Consumer<? super E> removal;
    private @Nullable E removable;

    /** Creates an iterator whose {@link #remove()} hands the last element to {@code removal}. */
    public RemovingIterator(Iterator<E> version, Consumer<? super E> removal) {
        this.version = version;
        this.removal = removal;
    }

    @Override
    public boolean hasNext() {
        return version.hasNext();
    }

    @Override
    public E next() {
        removable = version.next();
        return removable;
    }

    @Override
    public void remove() {
        if (removable == null) {
            throw new IllegalStateException("remove() must follow next()");
        }
        removal.accept(removable);
        removable = null;
    }
}
