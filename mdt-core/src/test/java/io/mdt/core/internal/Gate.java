package io.mdt.core.internal;

import java.util.concurrent.CompletableFuture;

/** A place where a test holds another thread. */
final class Gate implements AutoCloseable {
    private final CompletableFuture<Void> reached = new CompletableFuture<>();
    private final CompletableFuture<Void> opened = new CompletableFuture<>();

    void pass() {
        reached.complete(null);
        opened.join();
    }

    void awaitArrival() {
        reached.join();
    }

    void open() {
        opened.complete(null);
    }

    @Override
    public void close() {
        open();
    }
}
