package io.mdt.types.internal;

import io.mdt.core.internal.AbstractView;
import io.mdt.core.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A view whose pending updates are the tail of an append-only log, as in a bag or a queue. The owner publishes the
 * log's length, and a merge links the new part into the global view without copying an element.
 */
public abstract class AppendingView extends AbstractView {
    private static final VarHandle LENGTH = Handles.field(MethodHandles.lookup(), "length", long.class);

    /** The length of the log. The owner writes it with release, which publishes the elements to mergers. */
    private long length;
    /** The length of the log that is in the global view. Guarded by the merge lock. */
    private long merged;

    private final AppendingGlobal<?> global;

    /** Where the owner appends. Only the owner touches this field. */
    private LogChunk lastChunk = new LogChunk();
    /** The chunk of the last merged element, or else the first chunk. Guarded by the merge lock. */
    private LogChunk mergedChunk = lastChunk;

    /** Creates a view with an empty log. */
    protected AppendingView(AppendingGlobal<?> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    /** Performs the weak update of a view that needs no guard. */
    public final void append(Object element) {
        checkOpen();
        store(element);
        countUnguardedUpdate();
    }

    /** Performs the weak update as a step in the guard. */
    public final boolean appendInGuard(Object element) {
        store(element);
        return countUpdate();
    }

    /** If it throws, it has changed nothing. */
    private void store(Object element) {
        long position = length;
        if (lastChunk.endsAt(position)) {
            lastChunk = lastChunk.grow();
        }
        lastChunk.set(position, element);
        LENGTH.setRelease(this, position + 1);
    }

    /** Returns the length of the log, to the owner. */
    protected final long length() {
        return length;
    }

    /** Returns the position of the first pending element. The merge lock is held. */
    protected final long merged() {
        return merged;
    }

    /** Returns a chunk from which all pending elements can be reached. The merge lock is held. */
    protected final LogChunk mergedChunk() {
        return mergedChunk;
    }

    @Override
    protected final void publishPending() {
        long published = (long) LENGTH.getAcquire(this);
        if (published != merged) {
            LogChunk lastMerged = mergedChunk.seek(published - 1);
            global.link(mergedChunk, merged, published);
            mergedChunk = lastMerged;
            merged = published;
        }
    }
}
