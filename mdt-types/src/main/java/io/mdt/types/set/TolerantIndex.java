package io.mdt.types.set;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Finds the elements of a log whose {@link PendingIndex} is stuck at one on which the order throws. For the owner. */
final class TolerantIndex {
    private final Order order;
    private final List<Update> log;

    // The elements of the log's first updates, as far as indexed: sorted, or listed if the order throws on them.
    private final Map<Object, Object> sorted;
    private final List<Object> unsortable = new ArrayList<>();
    private int indexed;

    TolerantIndex(Order order, List<Update> log) {
        this.order = order;
        this.log = log;
        this.sorted = new TreeMap<>(order);
    }

    /** Returns an element of the log that equals {@code probe}. It throws only if the order throws on the probe. */
    @Nullable
    Object find(Object probe) {
        for (; indexed < log.size(); indexed++) {
            Object element = log.get(indexed).element();
            try {
                sorted.putIfAbsent(element, element);
            } catch (Throwable failure) {
                Rejection.passOnIfFatal(failure);
                unsortable.add(element);
            }
        }
        Object found = sorted.get(probe);
        if (found != null) {
            return found;
        }
        for (Object element : unsortable) {
            if (order.compare(probe, element) == 0) {
                return element;
            }
        }
        return null;
    }
}
