package io.mdt.types.internal;

import org.jspecify.annotations.Nullable;

/**
 * A view whose pending updates are the tail of an append-only log, as in a bag or a queue. The running total is the
 * log's length, and a merge links the new part into the global view without copying an element.
 */
public abstract class AppendingView extends ReservingView {
    private final AppendingGlobal<?> global;

    /** Where the owner appends. Only the owner touches this field. */
    private LogChunk lastChunk = new LogChunk();
    /** The length of the log that is in the global view. Guarded by the merge lock. */
    private long merged;
    /** The chunk of the last merged element, or else the first chunk. Guarded by the merge lock. */
    private LogChunk mergedChunk = lastChunk;

    /** Creates a view with an empty log. */
    protected AppendingView(AppendingGlobal<?> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    /** Performs the weak update: appends an element to this view's log, and counts it for the policy. */
    public final void append(Object element) {
        checkOpen();
        appendUncounted(element);
        countUpdate();
    }

    /** Does {@link #append} for a caller that is in the guard, and leaves the guard even if it throws. */
    public final void appendAndLeaveGuard(Object element) {
        try {
            appendUncounted(element);
        } catch (Throwable lackOfMemory) {
            leaveGuard();
            throw lackOfMemory;
        }
        countAndLeaveGuard();
    }

    /**
     * Appends an element to the log and publishes the new length, without counting the update for the policy. It takes
     * no lock. If it throws, it has changed nothing.
     */
    protected final void appendUncounted(Object element) {
        long position = total();
        if (lastChunk.endsAt(position)) {
            lastChunk = lastChunk.grow();
        }
        lastChunk.set(position, element);
        publishTotal(position + 1);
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
        long length = publishedTotal();
        if (length != merged) {
            global.link(mergedChunk, merged, length);
            mergedChunk = mergedChunk.seek(length - 1);
            merged = length;
        }
    }
}
