package io.mdt.types.value;

import io.mdt.core.internal.AbstractView;
import io.mdt.core.internal.Failures;
import org.jspecify.annotations.Nullable;

/**
 * A view whose weak updates are user code, which must not call back. To detect a call-back, a thread <em>marks</em> its
 * own view while it runs an update. It does so even if it updates another view, since only its own can be found from
 * the thread.
 */
abstract class UserCodeView extends AbstractView {
    private final UserCodeGlobal<?> global;

    /**
     * Whether this view exists only to be marked, since its thread has so far updated only other views. Only the owner
     * touches it.
     */
    boolean unused;

    UserCodeView(UserCodeGlobal<?> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    /** Starts every weak update, and returns the view to mark. */
    final UserCodeView prepareUpdate() {
        checkOpen();
        UserCodeView own = belongsToCaller() ? this : global.viewToMark();
        own.checkNotMarked();
        global.checkLockNotHeld();
        return own;
    }

    /**
     * Marks or unmarks this view's thread as running an update. The mark is kept in the running total, which has no
     * other use here, and is padded.
     */
    final void mark(boolean updating) {
        publishTotal(updating ? 1 : 0);
    }

    final void checkNotMarked() {
        if (total() != 0) {
            throw Failures.reentry();
        }
    }
}
