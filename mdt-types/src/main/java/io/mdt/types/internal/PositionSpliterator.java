package io.mdt.types.internal;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Traverses an immutable collection whose elements have positions, and splits it in exact halves.
 *
 * @param <E> the type of the elements
 */
public final class PositionSpliterator<E> implements Spliterator<E> {
    private static final int ALWAYS = ORDERED | SIZED | SUBSIZED | IMMUTABLE | NONNULL;

    private final Supplier<LongFunction<E>> cursors;
    private final LongFunction<E> cursor;
    private final int characteristics;
    private final @Nullable Comparator<? super E> comparator;
    private final long end;
    private long position;

    private PositionSpliterator(
            Supplier<LongFunction<E>> cursors,
            long position,
            long end,
            int characteristics,
            @Nullable Comparator<? super E> comparator) {
        this.cursors = cursors;
        this.cursor = cursors.get();
        this.position = position;
        this.end = end;
        this.characteristics = characteristics;
        this.comparator = comparator;
    }

    /** Covers the positions below {@code size}. A cursor finds elements by position, and serves one thread. */
    public static <E> Spliterator<E> of(Supplier<LongFunction<E>> cursors, long size) {
        return new PositionSpliterator<>(cursors, 0, size, ALWAYS, null);
    }

    /** Does {@link #of} for a set that is sorted by {@code comparator}, or naturally if that is null. */
    public static <E> Spliterator<E> ofSortedSet(
            Supplier<LongFunction<E>> cursors, long size, @Nullable Comparator<? super E> comparator) {
        return new PositionSpliterator<>(cursors, 0, size, ALWAYS | SORTED | DISTINCT, comparator);
    }

    @Override
    public boolean tryAdvance(Consumer<? super E> action) {
        requireNonNull(action, "action");
        if (position == end) {
            return false;
        }
        action.accept(cursor.apply(position++));
        return true;
    }

    @Override
    public @Nullable Spliterator<E> trySplit() {
        if (end - position < 2) {
            return null;
        }
        long start = position;
        position += (end - position) / 2;
        return new PositionSpliterator<>(cursors, start, position, characteristics, comparator);
    }

    @Override
    public long estimateSize() {
        return end - position;
    }

    @Override
    public int characteristics() {
        return characteristics;
    }

    @Override
    public @Nullable Comparator<? super E> getComparator() {
        if (!hasCharacteristics(SORTED)) {
            throw new IllegalStateException("the elements are not sorted");
        }
        return comparator;
    }
}
