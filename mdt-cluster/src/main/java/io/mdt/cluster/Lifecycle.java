package io.mdt.cluster;

import io.mdt.core.internal.Failures;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Whether a cluster is open, and how its contact with the database has gone. Any thread may write and read it. */
final class Lifecycle {
    private final Consumer<Throwable> onFailure;
    private volatile boolean closing;
    private volatile @Nullable Instant lastSuccess;
    private volatile Cluster.@Nullable Failure lastFailure;

    Lifecycle(Consumer<Throwable> onFailure) {
        this.onFailure = Failures.neverThrowing(failure -> {
            noteFailure(failure);
            onFailure.accept(failure);
        });
    }

    static IllegalStateException closed() {
        return new IllegalStateException("the cluster is closed");
    }

    void checkOpen() {
        if (closing) {
            throw closed();
        }
    }

    boolean isClosing() {
        return closing;
    }

    void beginClosing() {
        closing = true;
    }

    void noteSuccess() {
        lastSuccess = Instant.now();
    }

    void noteFailure(Throwable failure) {
        lastFailure = new Cluster.Failure(Instant.now(), failure);
    }

    /** Notes a failure that has no caller to go to, and hands it to the user's handler. It never throws. */
    void report(Throwable failure) {
        onFailure.accept(failure);
    }

    Cluster.Status status(long pendingKeys) {
        return new Cluster.Status(Optional.ofNullable(lastSuccess), Optional.ofNullable(lastFailure), pendingKeys);
    }
}
