package io.mdt.runtime.internal;

import static java.util.Objects.requireNonNull;

import io.mdt.core.Mergeable;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The objects that an executor merges. One that throws is reported, and keeps none of the others from merging. */
public final class Merging {
    private final List<Mergeable<?>> objects;
    private final Consumer<Throwable> onFailure;

    /** Takes a copy of {@code objects}. {@code onFailure} must not throw. */
    public Merging(List<Mergeable<?>> objects, Consumer<Throwable> onFailure) {
        this.objects = List.copyOf(objects);
        this.onFailure = onFailure;
    }

    /** Checks a builder's argument. */
    public static List<Mergeable<?>> checked(Mergeable<?>[] objects) {
        List<Mergeable<?>> checked = new ArrayList<>();
        for (Mergeable<?> object : requireNonNull(objects, "objects")) {
            requireNonNull(object, "objects must not contain null");
            // A proxy gets no default method, and one written for an earlier release cannot answer this one.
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
        forEach(Mergeable::merge);
    }

    /** Pulls into the calling thread's views. */
    public void pull() {
        forEach(Mergeable::pull);
    }

    /** Merges every thread's views. */
    public void mergeAll() {
        forEach(Mergeable::mergeAll);
    }

    private void forEach(Consumer<Mergeable<?>> step) {
        for (Mergeable<?> object : objects) {
            try {
                step.accept(object);
            } catch (Throwable failure) {
                onFailure.accept(failure);
            }
        }
    }
}
