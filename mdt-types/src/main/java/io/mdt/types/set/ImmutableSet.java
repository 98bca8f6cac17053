package io.mdt.types.set;

import java.util.AbstractSet;
import java.util.Collection;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A set that refuses every update, even one that would change nothing. The JDK's unmodifiable wrapper would do that
 * too, but some of its ranges are not navigable, as those of the JDK's own sorted sets are.
 */
abstract class ImmutableSet<E> extends AbstractSet<E> {
    @Override
    public final boolean add(E element) {
        throw refusal();
    }

    @Override
    public final boolean addAll(Collection<? extends E> elements) {
        throw refusal();
    }

    @Override
    public final boolean remove(@Nullable Object element) {
        throw refusal();
    }

    @Override
    public final boolean removeAll(Collection<?> elements) {
        throw refusal();
    }

    @Override
    public final boolean removeIf(Predicate<? super E> filter) {
        throw refusal();
    }

    @Override
    public final boolean retainAll(Collection<?> elements) {
        throw refusal();
    }

    @Override
    public final void clear() {
        throw refusal();
    }

    static UnsupportedOperationException refusal() {
        return new UnsupportedOperationException("a snapshot is immutable");
    }
}
