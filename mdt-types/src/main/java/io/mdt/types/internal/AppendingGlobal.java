package io.mdt.types.internal;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.GlobalView;
import org.jspecify.annotations.Nullable;

/**
 * A global view that is made of stretches of its views' append-only logs. Strong updates are appended to one more log,
 * which belongs to the global view itself.
 */
public abstract class AppendingGlobal<V extends AppendingView> extends GlobalView<V> {
    // The log of strong updates. Guarded by the merge lock.
    private @Nullable LogChunk lastChunk;
    private long length;

    /** Creates an empty global view. */
    protected AppendingGlobal(MergePolicy policy) {
        super(policy);
    }

    /**
     * Atomically appends the positions {@code from} inclusive and {@code to} exclusive of a log, which start in
     * {@code chunk} or after it. The merge lock is held. If it throws, it has changed nothing.
     */
    protected abstract void link(LogChunk chunk, long from, long to);

    /** Performs the strong update: appends an element to the global view, under the merge lock. */
    public final void append(Object element) {
        runLocked(() -> appendLocked(element));
    }

    /** Does {@link #append} for a caller that holds the merge lock. */
    protected final void appendLocked(Object element) {
        if (lastChunk == null) {
            lastChunk = new LogChunk();
        } else if (lastChunk.endsAt(length)) {
            lastChunk = lastChunk.grow();
        }
        lastChunk.set(length, element);
        link(lastChunk, length, length + 1);
        length++;
    }
}
