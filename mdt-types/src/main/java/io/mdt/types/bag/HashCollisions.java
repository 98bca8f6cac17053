package io.mdt.types.bag;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The elements of one hash code, other than the first that had it. They are in a plain map, which sorts them if they
 * are comparable. Each hash code has a map of its own, so that a {@code compareTo} that throws spoils no other. Guarded
 * by the index's lock.
 */
final class HashCollisions {
    private Map<Object, Occurrences> byElement = new HashMap<>(2);
    /** Whether user code threw while the map was changing, which can leave half a search tree. */
    private boolean damaged;
    /** The entries as a plain list, once a damaged map could not be rebuilt. Null until then. */
    private @Nullable List<Occurrences> unsortable;

    void add(Object element, long position) {
        repair();
        Occurrences occurrences;
        if (unsortable == null) {
            damaged = true;
            occurrences = byElement.computeIfAbsent(element, Occurrences::new);
            damaged = false;
        } else {
            occurrences = find(element);
            if (occurrences == null) {
                occurrences = new Occurrences(element);
                unsortable.add(occurrences);
            }
        }
        occurrences.add(position);
    }

    @Nullable
    Occurrences find(Object element) {
        repair();
        if (unsortable == null) {
            return byElement.get(element);
        }
        for (Occurrences occurrences : unsortable) {
            if (occurrences.areOf(element)) {
                return occurrences;
            }
        }
        return null;
    }

    /**
     * Replaces a damaged map by a copy, or by {@link #unsortable} if user code throws again. A damaged map still
     * iterates over all its entries, so either is whole.
     */
    private void repair() {
        if (damaged) {
            try {
                byElement = new HashMap<>(byElement);
            } catch (VirtualMachineError error) {
                throw error;
            } catch (Throwable stillThrowing) {
                // Its size may be one short, which would fail a bulk copy.
                List<Occurrences> all = new ArrayList<>();
                byElement.values().forEach(all::add);
                unsortable = all;
                byElement = Map.of();
            }
            damaged = false;
        }
    }
}
