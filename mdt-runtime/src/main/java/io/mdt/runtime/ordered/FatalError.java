package io.mdt.runtime.ordered;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The first {@link VirtualMachineError} that has struck a scheduler. Any other failure follows from the log, and happens
 * on every replica alike. This one does not, and leaves a state that no other replica has, so no request runs after it.
 */
final class FatalError {
    /** A chain of causes may be a circle. */
    private static final int MOST_CAUSES = 32;

    /** A worker sets it before it ends the request or meeting that failed, so each conflicting request sees it. */
    private final AtomicReference<@Nullable VirtualMachineError> first = new AtomicReference<>();

    /** Keeps the error, if the failure is one or is caused by one. */
    void lookIn(Throwable failure) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < MOST_CAUSES; depth++) {
            if (cause instanceof VirtualMachineError error) {
                first.compareAndSet(null, error);
                return;
            }
            cause = cause.getCause();
        }
    }

    /** Returns the error, or null if there has been none. */
    @Nullable
    VirtualMachineError get() {
        return first.get();
    }
}
