package io.mdt.types.bag;

import java.io.InvalidObjectException;
import java.io.Serializable;
import java.util.Arrays;

/** The serial form of a {@link BagSnapshot}. Streams hold this class's name and its field's, so both must stay. */
final class SerializedBag implements Serializable {
    private static final long serialVersionUID = 1L;

    /** In the order of iteration. */
    @SuppressWarnings("serial") // As in the JDK's collections, writing fails if an element is not serializable.
    private final Object[] elements;

    SerializedBag(Object[] elements) {
        this.elements = elements;
    }

    private Object readResolve() throws InvalidObjectException {
        if (elements == null || Arrays.asList(elements).contains(null)) {
            throw new InvalidObjectException("a bag's elements must not be null");
        }
        // A copy, since the stream may have handed the array to another object too.
        return new BagSnapshot<>(BagContents.of(elements.clone()), new HashIndex(0));
    }
}
