package io.mdt.runtime.internal;

import static java.util.Objects.requireNonNull;

import io.mdt.core.Mergeable;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The objects that an executor merges. One that throws is reported, and keeps none of the others from merging. */
public final class Merging {
    // Made now, and not at their first use, for which the heap may have no room.
    private static final Consumer<Mergeable<?>> MERGE = Mergeable::merge;
    private static final Consumer<Mergeable<?>> PULL = Mergeable::pull;
    private static final Consumer<Mergeable<?>> MERGE_ALL = Mergeable::mergeAll;

    private final List<Mergeable<?>> objects;
    private final Consumer<Throwable> onFailure;

    /** Takes a copy of {@code objects}. {@code onFailure} must not throw. */
    public Merging(List<Mergeable<?>> objects, Consumer<Throwable> onFailure) {
        this.objects = List.copyOf(objects);
        this.onFailure = onFailure;
    }

    /** Returns the objects given to a builder as a list, after checking that none is null or has shared views. */
    public static List<Mergeable<?>> checked(Mergeable<?>[] objects) {
        List<Mergeable<?>> checked = new ArrayList<>();
        for (Mergeable<?> object : requireNonNull(objects, "objects")) {
            requireNonNull(object, "objects must not contain null");
            // Proxies are not asked: they do not inherit default methods, and one written for an earlier release cannot
            // answer hasSharedViews.
            if (!Proxy.isProxyClass(object.getClass()) && object.hasSharedViews()) {
                throw new IllegalArgumentException(
                        "objects must not have shared views, whose weak reads miss a task's own updates: " + object);
            }
            checked.add(object);
        }
        return checked;
    }

    /** Returns whether there is nothing to merge. */
    public boolean isEmpty() {
        return objects.isEmpty();
    }

    /** Merges the calling thread's views. */
    public void merge() {
        forEach(MERGE);
    }

    /** Pulls into the calling thread's views. */
    public void pull() {
        forEach(PULL);
    }

    /** Merges every thread's views. */
    public void mergeAll() {
        forEach(MERGE_ALL);
    }

    private void forEach(Consumer<Mergeable<?>> step) {
        // No iterator, since a worker must get through here with a full heap.
        for (int index = 0; index < objects.size(); index++) {
            try {
                step.accept(objects.get(index));
            } catch (Throwable failure) {
                onFailure.accept(failure);
            }
        }
    }
}
