package io.mdt.types.bag;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The elements of one hash code, other than the first that had it. A plain map finds them, and sorts them if they are
 * comparable. Each hash code has a map of its own, so that a {@code compareTo} that throws spoils no other. Guarded by
 * the index's lock.
 */
final class HashCollisions {
    private final List<Occurrences> all = new ArrayList<>(1);
    /** Null once a change to it has failed, which can leave half a search tree. The list is then scanned instead. */
    private @Nullable Map<Object, Occurrences> byElement = new HashMap<>(2);

    void add(Object element, long position) {
        Map<Object, Occurrences> map = byElement;
        byElement = null;
        Occurrences found = map == null ? scanFor(element) : map.get(element);
        if (found != null) {
            found.add(position);
        } else {
            Occurrences created = new Occurrences(element, position);
            if (map != null) {
                map.put(element, created);
            }
            all.add(created);
        }
        byElement = map;
    }

    @Nullable
    Occurrences find(Object element) {
        return byElement == null ? scanFor(element) : byElement.get(element);
    }

    private @Nullable Occurrences scanFor(Object element) {
        for (Occurrences occurrences : all) {
            if (occurrences.areOf(element)) {
                return occurrences;
            }
        }
        return null;
    }
}
