package io.mdt.types.testing;

import io.mdt.core.LocalView;
import io.mdt.core.Mergeable;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** An object of any type, under test. */
public final class Subject {
    private final Mergeable<?> object;
    private final Operations operations;
    private final Supplier<View> local;
    private final Supplier<View> newView;
    private final LongSupplier exactCount;

    /** A local view with its operations. */
    public record View(LocalView view, Operations operations) {}

    <V extends LocalView> Subject(
            Mergeable<V> object, Operations onObject, Function<V, Operations> onView, LongSupplier exactCount) {
        Function<V, View> wrap = view -> new View(view, onView.apply(view));
        this.object = object;
        this.operations = onObject;
        this.local = () -> wrap.apply(object.local());
        this.newView = () -> wrap.apply(object.newView());
        this.exactCount = exactCount;
    }

    public Mergeable<?> object() {
        return object;
    }

    /** Returns the object's own operations, which use the calling thread's view. */
    public Operations operations() {
        return operations;
    }

    public View local() {
        return local.get();
    }

    public View newView() {
        return newView.get();
    }

    /** Returns how many updates an exact read sees. */
    public long exactCount() {
        return exactCount.getAsLong();
    }

    /** Returns how many updates are in the global view, and merges nothing: a strong read by a thread with no view. */
    public long mergedCount() {
        try (Worker stranger = new Worker()) {
            return stranger.call(operations::strongCount);
        }
    }
}
