package io.mdt.runtime.replay;

import org.jspecify.annotations.Nullable;

/**
 * An {@linkplain Schedule#external external call} threw. The message is that exception's class and message, and is the
 * same in a replay. The cause is the exception itself, which a replay lacks.
 */
public final class ExternalCallException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ExternalCallException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
