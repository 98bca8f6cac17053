package io.mdt.runtime.ordered;

import io.mdt.core.internal.Failures;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The first {@link VirtualMachineError} that has struck the workers of a replica. Any other failure follows from the
 * log, and happens on every replica alike. This one does not, and leaves a state that no other replica has, so no
 * request may run after it.
 */
final class FatalError {
    /** A worker sets it before it ends the request that failed, so each conflicting request sees it. */
    private final AtomicReference<@Nullable VirtualMachineError> first = new AtomicReference<>();

    /** Keeps the error behind a failure, if there is one and it is the first. */
    void lookIn(Throwable failure) {
        first.compareAndSet(null, Failures.errorBehind(failure));
    }

    /** Returns the error, or null if there has been none. */
    @Nullable
    VirtualMachineError get() {
        return first.get();
    }
}
