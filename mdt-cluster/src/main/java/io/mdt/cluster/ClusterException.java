package io.mdt.cluster;

import org.jspecify.annotations.Nullable;

/** The database has failed or is out of reach, or too much is waiting for it. The cause, if any, is the driver's. */
public final class ClusterException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ClusterException(String message) {
        super(message);
    }

    ClusterException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** Returns the same failure with the calling thread's stack. */
    ClusterException forCaller() {
        return new ClusterException(String.valueOf(getMessage()), getCause());
    }
}
