package io.mdt.core.internal;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds user code that calls back into its object from an update, where it would wait for a merger that waits for it.
 *
 * <p>A thread that runs user code has left its token in the view that it works on. That is its own view, a shared one,
 * or one from {@code newView()}. Nothing leads to the last kind, so a thread notes here which of them it may be in.
 */
final class Reentry {
    /** It holds only the JDK's classes, so that a thread keeps neither a view nor our class loader alive. */
    private static final ThreadLocal<List<WeakReference<AbstractView>>> NOTES = ThreadLocal.withInitial(ArrayList::new);

    private Reentry() {}

    /** Notes that the calling thread is about to run user code in {@code view}, and forgets those that it has left. */
    static void note(AbstractView view) {
        List<WeakReference<AbstractView>> notes = NOTES.get();
        if (notes.isEmpty() || !notes.get(notes.size() - 1).refersTo(view)) {
            notes.removeIf(note -> !isInUse(note.get(), null));
            notes.add(new WeakReference<>(view));
        }
    }

    /** Returns whether the calling thread is running user code in a view of {@code object} that it has noted. */
    static boolean isInNotedView(GlobalView<?> object) {
        List<WeakReference<AbstractView>> notes = NOTES.get();
        boolean found = false;
        for (int index = 0; index < notes.size(); index++) { // An iterator would make each update allocate.
            found |= isInUse(notes.get(index).get(), object);
        }
        return found;
    }

    static boolean isInUse(@Nullable AbstractView view, @Nullable GlobalView<?> object) {
        return view != null && view.isUsedByCaller(object);
    }
}
