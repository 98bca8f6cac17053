package io.mdt.core.internal;

import org.jspecify.annotations.Nullable;

/**
 * A shortcut past the {@link ThreadTable}, since a weak operation can cost less than a look-up there: a bare array with
 * one slot per thread id, whose length is a constant. A thread whose slot is taken uses the table.
 *
 * <p>All access is plain. A thread trusts only a view that refers to it, and that view is open, since the thread
 * emptied the slot if it closed the view. A lost write only sends a thread back to the table.
 *
 * <p>Like the table, it is a superclass of {@link GlobalView} rather than a field, to save a load.
 */
abstract class ViewCache extends ThreadTable {
    static final int SLOTS = Math.max(32, Threads.MOST_KEPT_APART);

    /** Null until the first thread's view. Set once, under the merge lock. */
    private @Nullable AbstractView @Nullable [] cache;

    /**
     * Returns the calling thread's view if it is cached, which it never is under a policy with shared views. Wait-free.
     */
    public final @Nullable AbstractView cachedView() {
        Thread thread = Thread.currentThread();
        @Nullable AbstractView[] slots = cache;
        AbstractView view = slots == null ? null : slots[slotOf(thread.getId())];
        return view != null && view.refersTo(thread) ? view : null;
    }

    /** Makes room for {@link #offerToCache}. The merge lock is held. */
    final void createCache() {
        if (cache == null) {
            cache = new AbstractView[SLOTS];
        }
    }

    /** For the view's owner. It leaves a taken slot alone, or two threads would fight over its cache line. */
    final void offerToCache(AbstractView view) {
        @Nullable AbstractView[] slots = cache;
        if (slots != null && slots[slotOf(view.threadId)] == null) {
            slots[slotOf(view.threadId)] = view;
        }
    }

    final void evictFromCache(AbstractView view) {
        if (cache != null && cache[slotOf(view.threadId)] == view) {
            cache[slotOf(view.threadId)] = null;
        }
    }

    private static int slotOf(long threadId) {
        return (int) threadId & (SLOTS - 1);
    }
}
