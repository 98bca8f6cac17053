package io.mdt.types.bag;

import static java.util.Objects.requireNonNull;

import io.mdt.types.internal.LiveCollection;
import java.util.Collection;

/** The global view of a bag as a {@code Collection}. */
final class LiveBag<E> extends LiveCollection<E> {
    private final BagGlobal<E> global;

    LiveBag(BagGlobal<E> global) {
        this.global = global;
    }

    @Override
    protected Collection<E> version() {
        global.mergeCallersPending();
        return global.snapshot();
    }

    @Override
    protected void checkOffered(E element) {
        requireNonNull(element, "element");
    }

    @Override
    protected boolean addChecked(E element) {
        global.mergeCallersPending();
        global.append(element);
        return true;
    }
}
