package io.mdt.core.internal;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Another thread that stays in a lock, a pause or a guard until the test ends the stall. */
record Stall(Gate gate, Task<Boolean> task) {
    /** Starts a thread that gives {@code section} an action which blocks, and returns once that action runs. */
    static Stall in(Consumer<Runnable> section) {
        Gate gate = new Gate();
        CompletableFuture<Void> inside = new CompletableFuture<>();
        Task<Boolean> task = Task.run(() -> section.accept(() -> {
            inside.complete(null);
            gate.pass();
        }));
        CompletableFuture.anyOf(inside, task.result()).join();
        return new Stall(gate, task);
    }

    /** Lets the thread go on, and waits for its death. */
    void end() {
        gate.open();
        task.join();
    }
}
