package io.mdt.types.internal;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * A stretch of an append-only log of elements. Positions count from the start of the log. Chunks start small, so that a
 * short-lived thread wastes little, and double up to a limit.
 */
public final class LogChunk {
    private static final int FIRST_CAPACITY = 8;
    private static final int MAX_CAPACITY = 1024;

    private final @Nullable Object[] elements;
    private final long start;
    private final long end;

    /**
     * The following chunk. Like an element, it is written before the appender publishes a position that needs it, and
     * read only after that.
     */
    private @Nullable LogChunk next;

    /** Receives a run: the slots of one array, {@code from} inclusive and {@code to} exclusive. */
    public interface RunConsumer {
        /** Takes one run, which is never empty. */
        void accept(@Nullable Object[] elements, int from, int to);
    }

    /** Starts a log. */
    LogChunk() {
        this(0, FIRST_CAPACITY);
    }

    private LogChunk(long start, int capacity) {
        this.elements = new Object[capacity];
        this.start = start;
        this.end = start + capacity;
    }

    /** Returns whether the log must {@link #grow()} before it can hold {@code position}. */
    boolean endsAt(long position) {
        return position == end;
    }

    /** Links a new chunk behind this one, and returns it. */
    LogChunk grow() {
        next = new LogChunk(end, Math.min(2 * elements.length, MAX_CAPACITY));
        return next;
    }

    void set(long position, Object element) {
        elements[(int) (position - start)] = element;
    }

    /** Returns the element at a position in this chunk. */
    public Object get(long position) {
        return requireNonNull(elements[(int) (position - start)]);
    }

    /** Returns the chunk, this or a later one, that holds a published position. */
    public LogChunk seek(long position) {
        LogChunk chunk = this;
        while (position >= chunk.end) {
            chunk = requireNonNull(chunk.next);
        }
        return chunk;
    }

    /**
     * Returns whether the positions {@code from} inclusive and {@code to} exclusive all lie in this chunk, and directly
     * follow the slots of the array {@code run} that end at {@code runEnd}.
     */
    public boolean continues(@Nullable Object[] run, int runEnd, long from, long to) {
        return run == elements && from - start == runEnd && to <= end;
    }

    /** Visits the published positions {@code from} inclusive and {@code to} exclusive, one run per chunk. */
    public void forEachRun(long from, long to, RunConsumer consumer) {
        LogChunk chunk = this;
        for (long position = from; position < to; position = chunk.end) {
            chunk = chunk.seek(position);
            int runEnd = (int) (Math.min(to, chunk.end) - chunk.start);
            consumer.accept(chunk.elements, (int) (position - chunk.start), runEnd);
        }
    }
}
