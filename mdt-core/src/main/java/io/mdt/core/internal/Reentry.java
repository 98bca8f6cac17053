package io.mdt.core.internal;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Finds user code that calls back into its object from an update, where it would wait for a merger that waits for it.
 *
 * <p>A thread that runs user code has left its token in the view that it works on. That is its own view, a shared one,
 * or one from {@code newView()}. Nothing leads to the last kind, so a thread notes here which of them it has used last.
 */
final class Reentry {
    /** It holds only the JDK's classes, so that a thread keeps neither the view nor our class loader alive. */
    @SuppressWarnings("ThreadLocalUsage") // User code may use other objects, which must not replace the note.
    private final ThreadLocal<@Nullable WeakReference<AbstractView>> lastUntied = new ThreadLocal<>();

    /** Spares most objects the look-up. Access is plain, since only the thread that sets it depends on it. */
    private boolean anyUntied;

    /** Notes that the calling thread is about to run user code in {@code view}. */
    void note(AbstractView view) {
        if (!view.tied && lastUntied() != view) {
            anyUntied = true;
            lastUntied.set(new WeakReference<>(view));
        }
    }

    /** Throws if the calling thread, whose own view is {@code own}, is running user code in a private view. */
    void check(@Nullable AbstractView own) {
        AbstractView untied = lastUntied();
        if ((own != null && own.isUsedByCaller()) || (untied != null && untied.isUsedByCaller())) {
            throw Failures.reentry();
        }
    }

    private @Nullable AbstractView lastUntied() {
        WeakReference<AbstractView> last = anyUntied ? lastUntied.get() : null;
        return last == null ? null : last.get();
    }
}
