package io.mdt.core.internal;

import org.jspecify.annotations.Nullable;

/**
 * A shortcut past the {@link ThreadTable}, since a weak operation can cost less than a look-up there: a bare array with
 * one slot per thread id, whose length is a constant. A thread whose slot is taken uses the table.
 *
 * <p>All access is plain. A thread trusts only a view that refers to it, and that view is open, since the thread
 * emptied the slot if it closed the view. A lost write only sends a thread back to the table.
 *
 * <p>The {@link GlobalView} holds the array itself, to save a load, and null until a thread has a view.
 */
final class ViewCache {
    static final int SLOTS = Math.max(32, Threads.MOST_KEPT_APART);

    private ViewCache() {}

    /** Returns the calling thread's view if it is cached. Wait-free. */
    static @Nullable AbstractView find(@Nullable AbstractView @Nullable [] cache) {
        Thread thread = Thread.currentThread();
        AbstractView view = cache == null ? null : cache[slotOf(thread.getId())];
        return view != null && view.refersTo(thread) ? view : null;
    }

    /** For the view's owner. It leaves a taken slot alone, or two threads would fight over its cache line. */
    static void offer(@Nullable AbstractView @Nullable [] cache, AbstractView view) {
        if (cache != null && cache[slotOf(view.threadId)] == null) {
            cache[slotOf(view.threadId)] = view;
        }
    }

    static void evict(@Nullable AbstractView @Nullable [] cache, AbstractView view) {
        if (cache != null && cache[slotOf(view.threadId)] == view) {
            cache[slotOf(view.threadId)] = null;
        }
    }

    private static int slotOf(long threadId) {
        return (int) threadId & (SLOTS - 1);
    }
}
