package io.mdt.types.value;

import io.mdt.core.internal.AbstractView;
import io.mdt.core.internal.Failures;
import org.jspecify.annotations.Nullable;

/**
 * A view whose weak updates are user code, which must not call back. A thread that runs one has its own view marked,
 * even if it updates another, since only its own can be found from the thread.
 */
abstract class UserCodeView extends AbstractView {
    private final UserCodeGlobal<?> global;

    /** Whether it exists only to be marked, since its thread has used other views alone. Only the owner touches it. */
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

    /** The running total has no other use here, and is padded. */
    final void mark(boolean updating) {
        publishTotal(updating ? 1 : 0);
    }

    final void checkNotMarked() {
        if (total() != 0) {
            throw Failures.reentry();
        }
    }
}
