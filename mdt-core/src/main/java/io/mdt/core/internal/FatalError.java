package io.mdt.core.internal;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The first {@link VirtualMachineError} that has struck the workers of a replica. Any other failure follows from the
 * log, and happens on every replica alike. This one does not, and leaves a state that no other replica has, so no
 * request may run after it.
 */
public final class FatalError {
    /** A chain of causes may be a circle. */
    private static final int MOST_CAUSES = 32;

    /** A worker sets it before it ends the request that failed, so each conflicting request sees it. */
    private final AtomicReference<@Nullable VirtualMachineError> first = new AtomicReference<>();

    /** Starts with no error. */
    public FatalError() {}

    /** Returns the error that a failure is or is caused by, or else null. It allocates nothing. */
    public static @Nullable VirtualMachineError behind(Throwable failure) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < MOST_CAUSES; depth++) {
            if (cause instanceof VirtualMachineError error) {
                return error;
            }
            cause = cause.getCause();
        }
        return null;
    }

    /** Keeps the error {@linkplain #behind behind} a failure, if there is one and it is the first. */
    public void lookIn(Throwable failure) {
        first.compareAndSet(null, behind(failure));
    }

    /** Returns the error, or null if there has been none. */
    public @Nullable VirtualMachineError get() {
        return first.get();
    }
}
