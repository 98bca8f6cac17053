package io.mdt.types.bag;

import static java.util.Objects.requireNonNull;

import io.mdt.types.internal.LogChunk;
import java.util.Arrays;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The contents of a bag's global view at one moment: a list of <em>runs</em>, each a range of slots in some log's
 * array. Elements have positions in the order of their merges. It is immutable. Successive versions share the tables
 * that describe the runs, because a later one only writes behind the entries that an earlier one reads.
 */
final class BagContents {
    static final BagContents EMPTY = new BagContents(new Object[0][], new int[0], new long[0], 0, 0);

    // Run i lies in arrays[i] from slot offsets[i]. It has the positions from starts[i] up to the next run's start.
    private final @Nullable Object[][] arrays;
    private final int[] offsets;
    private final long[] starts;
    private final int count;
    private final long size;

    private BagContents(@Nullable Object[][] arrays, int[] offsets, long[] starts, int count, long size) {
        this.arrays = arrays;
        this.offsets = offsets;
        this.starts = starts;
        this.count = count;
        this.size = size;
    }

    /** Returns contents that consist of the whole array, which is not copied. */
    static BagContents of(Object[] elements) {
        return EMPTY.appendRun(elements, 0, elements.length);
    }

    long size() {
        return size;
    }

    /**
     * Returns the next version: these contents, followed by the positions {@code from} inclusive and {@code to}
     * exclusive of a log. Call it only on the latest version, since it writes to the shared tables.
     */
    BagContents append(LogChunk chunk, long from, long to) {
        BagContents[] latest = {this};
        chunk.forEachRun(from, to, (array, first, end) -> latest[0] = latest[0].appendRun(array, first, end));
        return latest[0];
    }

    /** Returns a function from positions to elements, for one thread. It is quickest near the last position asked. */
    LongFunction<Object> cursor() {
        return new Cursor();
    }

    private BagContents appendRun(@Nullable Object[] array, int from, int to) {
        long newSize = size + (to - from);
        int last = count - 1;
        if (count > 0 && arrays[last] == array && offsets[last] + (size - starts[last]) == from) {
            return new BagContents(arrays, offsets, starts, count, newSize);
        }
        BagContents roomy = count < arrays.length ? this : withCapacity(count + count / 2 + 4);
        roomy.arrays[count] = array;
        roomy.offsets[count] = from;
        roomy.starts[count] = size;
        return new BagContents(roomy.arrays, roomy.offsets, roomy.starts, count + 1, newSize);
    }

    private BagContents withCapacity(int capacity) {
        return new BagContents(
                Arrays.copyOf(arrays, capacity),
                Arrays.copyOf(offsets, capacity),
                Arrays.copyOf(starts, capacity),
                count,
                size);
    }

    private final class Cursor implements LongFunction<Object> {
        private int run;
        private long runStart;
        private long runEnd;

        @Override
        public Object apply(long position) {
            if (position < runStart || position >= runEnd) {
                int found = Arrays.binarySearch(starts, 0, count, position);
                run = found >= 0 ? found : -found - 2;
                runStart = starts[run];
                runEnd = run + 1 < count ? starts[run + 1] : size;
            }
            return requireNonNull(arrays[run][offsets[run] + (int) (position - runStart)]);
        }
    }
}
