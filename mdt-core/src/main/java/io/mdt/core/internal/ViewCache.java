package io.mdt.core.internal;

import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/**
 * A shortcut past the {@link ThreadTable}, for types whose weak operations cost less than a look-up in it: a bare array
 * with one slot per thread id. The public object holds the array itself, under the views' exact type, and its length is
 * a constant. That spares a third of the loads of a weak increment. A thread whose slot is taken uses the table.
 *
 * <p>All access is plain. A thread trusts only a view that refers to it, and that view is open, since the
 * thread emptied the slot if it closed the view. A lost write only sends a thread back to the table.
 */
public final class ViewCache {
    private static final int SLOTS =
            Math.max(32, 4 * Integer.highestOneBit(Runtime.getRuntime().availableProcessors()));

    private ViewCache() {}

    /** Returns the calling thread's view, if it is cached. Wait-free. */
    public static <V extends AbstractView> @Nullable V find(@Nullable V @Nullable [] cache) {
        if (cache == null) {
            return null;
        }
        Thread thread = Thread.currentThread();
        V view = cache[slotOf(thread.getId())];
        return view != null && view.refersTo(thread) ? view : null;
    }

    @SuppressWarnings("unchecked") // All views of an object have one class.
    static <V extends AbstractView> @Nullable V[] createFor(V view) {
        return (V[]) Array.newInstance(view.getClass(), SLOTS);
    }

    /** Leaves a taken slot alone, or two threads would fight over its cache line. */
    static void offer(@Nullable AbstractView[] cache, AbstractView view) {
        int slot = slotOf(view.threadId);
        if (cache[slot] == null) {
            cache[slot] = view;
        }
    }

    static void evict(@Nullable AbstractView[] cache, AbstractView view) {
        int slot = slotOf(view.threadId);
        if (cache[slot] == view) {
            cache[slot] = null;
        }
    }

    private static int slotOf(long threadId) {
        return (int) threadId & (SLOTS - 1);
    }
}
