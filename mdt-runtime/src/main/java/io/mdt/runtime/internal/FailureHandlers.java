package io.mdt.runtime.internal;

import io.mdt.core.internal.Failures;
import java.util.function.Consumer;

/** Where a failure goes that has no caller and no future. */
public final class FailureHandlers {
    private FailureHandlers() {}

    /** Gives an {@link Error} to the thread's uncaught-exception handler, as the JDK's pools do, and logs the rest. */
    public static void byDefault(String message, Throwable failure) {
        if (failure instanceof Error) {
            Thread thread = Thread.currentThread();
            thread.getUncaughtExceptionHandler().uncaughtException(thread, failure);
        } else {
            Failures.log(message, failure);
        }
    }

    /** Returns a handler that calls the user's, and logs what that throws together with what it was given. */
    public static Consumer<Throwable> neverThrowing(Consumer<Throwable> handler) {
        return failure -> {
            try {
                handler.accept(failure);
            } catch (Throwable handlerFailure) {
                try {
                    Failures.log("The failure handler was given this.", failure);
                    Failures.log("The failure handler threw.", handlerFailure);
                } catch (Throwable noMemory) {
                    // Even a first call of the log takes memory, and the worker must go on.
                }
            }
        };
    }
}
