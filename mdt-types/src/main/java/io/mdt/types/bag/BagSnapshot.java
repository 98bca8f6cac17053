package io.mdt.types.bag;

import io.mdt.types.internal.PositionSpliterator;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.AbstractCollection;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** One version of a bag as a collection. It shares the bag's arrays and its index. */
@SuppressWarnings("serial") // A SerializedBag is written in its place.
final class BagSnapshot<E> extends AbstractCollection<E> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final BagContents contents;
    private final HashIndex index;

    BagSnapshot(BagContents contents, HashIndex index) {
        this.contents = contents;
        this.index = index;
    }

    @Override
    public int size() {
        return (int) Math.min(contents.size(), Integer.MAX_VALUE);
    }

    @Override
    public boolean contains(@Nullable Object element) {
        return element != null && index.count(element, contents.cursor(), 0, contents.size()) > 0;
    }

    @Override
    public Iterator<E> iterator() {
        return Spliterators.iterator(spliterator());
    }

    @Override
    @SuppressWarnings("unchecked") // Only elements are appended.
    public Spliterator<E> spliterator() {
        return PositionSpliterator.of(() -> (LongFunction<E>) contents.cursor(), contents.size());
    }

    private Object writeReplace() {
        return new SerializedBag(toArray());
    }

    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw new InvalidObjectException("a snapshot is read from its serial form");
    }
}
