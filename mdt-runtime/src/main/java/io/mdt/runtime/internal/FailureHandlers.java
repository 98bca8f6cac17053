package io.mdt.runtime.internal;

import io.mdt.core.internal.Failures;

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
}
