package io.mdt.types.set;

import io.mdt.types.set.SetSnapshot.Bound;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * The serial form of a {@link SetSnapshot}: its order, its bounds, and only the elements within them. Streams hold this
 * class's name and its fields', so they must stay.
 *
 * <p>An element that leads back to the set may be only half read when the set is. So the set is built without a
 * comparison, and its order is checked once the stream's whole graph has been read.
 */
@SuppressWarnings("serial") // As in a TreeSet, writing fails if the comparator or an element is not serializable.
final class SerializedSet implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The ascending order, or null for the natural one. */
    private final @Nullable Comparator<?> comparator;
    /** Ascending, whatever the set's direction. */
    private final Object[] elements;

    private final boolean descending;
    // The bounds, in the set's direction. Null stands for none.
    private final @Nullable Object start;
    private final boolean startInclusive;
    private final @Nullable Object end;
    private final boolean endInclusive;

    SerializedSet(Order order, Object[] elements, boolean descending, @Nullable Bound start, @Nullable Bound end) {
        this.comparator = order.comparator();
        this.elements = elements;
        this.descending = descending;
        this.start = start == null ? null : start.element();
        this.startInclusive = start != null && start.inclusive();
        this.end = end == null ? null : end.element();
        this.endInclusive = end != null && end.inclusive();
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        if (elements == null || Arrays.asList(elements).contains(null)) {
            throw new InvalidObjectException("a set's elements must not be null");
        }
        in.registerValidation(this::validate, 0);
    }

    private Object readResolve() {
        return SetSnapshot.ofWhole(
                TagTree.of(new Order(comparator), elements),
                descending,
                start == null ? null : new Bound(start, startInclusive),
                end == null ? null : new Bound(end, endInclusive));
    }

    private void validate() throws InvalidObjectException {
        Order order = new Order(comparator);
        boolean valid;
        try {
            valid = isAscending(order)
                    && (descending
                            ? liesBetween(order, end, endInclusive, start, startInclusive)
                            : liesBetween(order, start, startInclusive, end, endInclusive));
        } catch (RuntimeException failure) {
            InvalidObjectException invalid = new InvalidObjectException("a set's elements cannot be compared");
            invalid.initCause(failure);
            throw invalid;
        }
        if (!valid) {
            throw new InvalidObjectException("a set's elements must be distinct, in order, and within its bounds");
        }
    }

    private boolean isAscending(Order order) {
        for (int index = 1; index < elements.length; index++) {
            if (order.compare(elements[index - 1], elements[index]) >= 0) {
                return false;
            }
        }
        // A lone element has no neighbour to show that it can be compared.
        return elements.length != 1 || order.compare(elements[0], elements[0]) == 0;
    }

    private boolean liesBetween(
            Order order, @Nullable Object low, boolean lowInclusive, @Nullable Object high, boolean highInclusive) {
        if (elements.length == 0) {
            return precedes(order, low, high, true);
        }
        return precedes(order, low, elements[0], lowInclusive)
                && precedes(order, elements[elements.length - 1], high, highInclusive);
    }

    private static boolean precedes(Order order, @Nullable Object low, @Nullable Object high, boolean orEquals) {
        return low == null || high == null || order.compare(low, high) < (orEquals ? 1 : 0);
    }
}
