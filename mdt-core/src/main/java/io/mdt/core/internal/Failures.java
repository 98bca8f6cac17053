package io.mdt.core.internal;

import java.lang.System.Logger.Level;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Combines, names and logs the failures of merges and of user code. */
public final class Failures {
    private static final int MOST_SUPPRESSED = 100;

    /** A chain of causes may be a circle. */
    private static final int MOST_CAUSES = 32;

    private Failures() {}

    /** A line of text for a stack trace. */
    private static final class Note extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Note(String message) {
            super(message, null, false, false);
        }
    }

    /** Returns the exception for user code that calls back into the object that is running it. */
    public static IllegalStateException reentry() {
        return new IllegalStateException("user code called back into the object that is running it");
    }

    /**
     * Returns {@code failure} with a suppressed note that names the element, key or update on which user code threw it.
     * The failure is not wrapped, so callers catch what their own code threw. A {@link VirtualMachineError} gets no
     * note, since it is no fault of the culprit.
     *
     * @param kind what the culprit is to its type, such as "element"
     */
    public static <T extends Throwable> T naming(T failure, String kind, Object culprit) {
        if (failure instanceof VirtualMachineError) {
            return failure;
        }
        String message = "the " + kind + " that cannot be merged: " + describe(culprit);
        // User code may throw one instance again and again, which must not collect a note each time.
        Throwable[] notes = failure.getSuppressed();
        if (notes.length < MOST_SUPPRESSED
                && Arrays.stream(notes).noneMatch(note -> message.equals(note.getMessage()))) {
            failure.addSuppressed(new Note(message));
        }
        return failure;
    }

    /** An object that fails in one method may well fail in {@code toString} too. */
    private static String describe(Object culprit) {
        try {
            return String.valueOf(culprit);
        } catch (Throwable undescribable) {
            return culprit.getClass().getName() + "@" + Integer.toHexString(System.identityHashCode(culprit));
        }
    }

    /** Returns the first of two failures, with the second one attached. */
    public static Throwable combine(@Nullable Throwable first, Throwable second) {
        if (first == null) {
            return second;
        }
        if (first != second) {
            first.addSuppressed(second);
        }
        return first;
    }

    /** Returns the error of the VM that a failure is or is caused by, or else null. It allocates nothing. */
    public static @Nullable VirtualMachineError errorBehind(Throwable failure) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < MOST_CAUSES; depth++) {
            if (cause instanceof VirtualMachineError error) {
                return error;
            }
            cause = cause.getCause();
        }
        return null;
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

    /** Returns a handler that calls the user's, and logs what that throws together with what it was given. */
    public static Consumer<Throwable> neverThrowing(Consumer<Throwable> handler) {
        return failure -> {
            try {
                handler.accept(failure);
            } catch (Throwable handlerFailure) {
                try {
                    log("The failure handler was given this.", failure);
                    log("The failure handler threw.", handlerFailure);
                } catch (Throwable noMemory) {
                    // Even a first call of the log takes memory, and the caller must go on.
                }
            }
        };
    }
}
