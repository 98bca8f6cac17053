package io.mdt.types.set;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** A set's order, over the untyped elements of its tree. It is the only caller of user code. */
final class Order implements Comparator<Object> {
    private final @Nullable Comparator<Object> comparator;

    /** Orders by {@code comparator}, or naturally if that is null. */
    @SuppressWarnings("unchecked") // The public API admits only elements.
    Order(@Nullable Comparator<?> comparator) {
        this.comparator = (Comparator<Object>) comparator;
    }

    @Nullable
    Comparator<Object> comparator() {
        return comparator;
    }

    @Override
    @SuppressWarnings("unchecked") // Without a comparator, the public API admits only comparable elements.
    public int compare(Object left, Object right) {
        return comparator == null ? ((Comparable<Object>) left).compareTo(right) : comparator.compare(left, right);
    }

    /** Searches {@code sorted} from index {@code from}. Returns the index, or the complement of where it belongs. */
    int search(Object[] sorted, int from, Object element) {
        int low = from;
        int high = sorted.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            int comparison = compare(element, sorted[middle]);
            if (comparison == 0) {
                return middle;
            }
            if (comparison < 0) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return ~low;
    }
}
