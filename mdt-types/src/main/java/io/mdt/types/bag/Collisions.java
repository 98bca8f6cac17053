package io.mdt.types.bag;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The elements of one hash code, other than the first that had it. They are in a plain map, which sorts them if they
 * are comparable. Each hash code has a map of its own, so that a {@code compareTo} that throws spoils no other. Guarded
 * by the index's lock.
 */
final class Collisions {
    private Map<Object, Occurrences> byElement = new HashMap<>(2);
    /** Whether user code threw while the map was changing, which can leave half a search tree. */
    private boolean damaged;

    void add(Object element, long position) {
        Map<Object, Occurrences> map = soundMap();
        damaged = true;
        Occurrences occurrences = map.computeIfAbsent(element, Occurrences::new);
        damaged = false;
        occurrences.add(position);
    }

    @Nullable
    Occurrences find(Object element) {
        return soundMap().get(element);
    }

    /** A damaged map still iterates over all its entries, so a copy of it is whole. */
    private Map<Object, Occurrences> soundMap() {
        if (damaged) {
            byElement = new HashMap<>(byElement);
            damaged = false;
        }
        return byElement;
    }
}
