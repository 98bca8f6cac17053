package io.mdt.core.internal;

import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/** Reports what goes wrong in merges. */
public final class Failures {
    private Failures() {}

    /** Returns the exception for user code that calls back into the object that is running it. */
    public static IllegalStateException reentry() {
        return new IllegalStateException("user code called back into the object that is running it");
    }

    /** Returns the first of two failures, with the second one attached. */
    static Throwable combine(@Nullable Throwable first, Throwable second) {
        if (first == null) {
            return second;
        }
        if (first != second) {
            first.addSuppressed(second);
        }
        return first;
    }

    /** Throws the very failure, if there is one: other JVM languages throw checked exceptions undeclared. */
    @SuppressWarnings("unchecked")
    public static <T extends Throwable> void rethrow(@Nullable Throwable failure) throws T {
        if (failure != null) {
            throw (T) failure;
        }
    }

    /** Logs a failure that has no caller to go to. Log handlers are user code, so no lock may be held. */
    public static void log(String message, @Nullable Throwable failure) {
        if (failure == null) {
            return;
        }
        try {
            System.getLogger("io.mdt").log(Level.WARNING, message, failure);
        } catch (Throwable unloggable) {
            // Nowhere is left to report it, and throwing would make an accepted update look refused.
        }
    }
}
