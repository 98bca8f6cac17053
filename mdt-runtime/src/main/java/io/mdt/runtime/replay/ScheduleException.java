package io.mdt.runtime.replay;

import org.jspecify.annotations.Nullable;

/**
 * A run could not go on: its log is foreign, cut or damaged, could not be read or written, or does not fit the program,
 * or its threads are deadlocked. The message names the cause, and the position in the log if there is one.
 */
public final class ScheduleException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ScheduleException(String message) {
        this(message, null);
    }

    ScheduleException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
