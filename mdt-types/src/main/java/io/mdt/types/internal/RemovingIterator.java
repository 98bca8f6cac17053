package io.mdt.types.internal;

import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Goes through a fixed version of a collection, and removes from the live one.
 *
 * @param <P> the type of the positions in the version
 * @param <E> the type of the elements
 */
public final class RemovingIterator<P, E> implements Iterator<E> {
    private final Iterator<P> version;
    private final Function<P, E> elementAt;
    private final Consumer<P> removal;
    private @Nullable P removable;

    /** Creates an iterator whose {@link #remove()} hands the last position to {@code removal}. */
    public RemovingIterator(Iterator<P> version, Function<P, E> elementAt, Consumer<P> removal) {
        this.version = version;
        this.elementAt = elementAt;
        this.removal = removal;
    }

    @Override
    public boolean hasNext() {
        return version.hasNext();
    }

    @Override
    public E next() {
        removable = version.next();
        return elementAt.apply(removable);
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
