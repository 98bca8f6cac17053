package io.mdt.types.set;

import static java.util.Objects.requireNonNull;

import io.mdt.types.internal.LiveCollection;
import io.mdt.types.internal.RemovingIterator;
import java.util.Collection;
import java.util.Iterator;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The global view of a set as a {@code Set}. */
final class LiveSet<E> extends LiveCollection<E> implements Set<E> {
    private final SetGlobal<E> global;

    LiveSet(SetGlobal<E> global) {
        this.global = global;
    }

    @Override
    protected Set<E> version() {
        global.checkNotInUserCode();
        global.mergeCallersPending();
        return new SetSnapshot<>(global.tree);
    }

    @Override
    protected void checkOffered(E element) {
        global.checkOffered(element);
    }

    @Override
    protected boolean addChecked(E element) {
        global.mergeCallersPending();
        return global.updateChecked(element, true);
    }

    @Override
    @SuppressWarnings("unchecked") // The order throws ClassCastException for anything else, as Set allows.
    public boolean remove(@Nullable Object element) {
        if (element != null) {
            global.checkOffered((E) element);
        }
        global.mergeCallersPending();
        return element != null && global.updateChecked((E) element, false);
    }

    /** The inherited one would go through the whole set, and match by {@code equals} rather than by the order. */
    @Override
    public boolean removeAll(Collection<?> elements) {
        boolean changed = false;
        for (Object element : requireNonNull(elements, "elements")) {
            changed |= remove(element);
        }
        return changed;
    }

    @Override
    public Iterator<E> iterator() {
        return new RemovingIterator<>(super.iterator(), element -> element, this::remove);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other == this || version().equals(other);
    }

    @Override
    public int hashCode() {
        return version().hashCode();
    }
}
