package io.mdt.runtime.keyed;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** One submission: a link of an inbox, or its copy in a {@link Bypass} or a key's queue. */
final class Task {
    private static final VarHandle BODY = Handles.field(MethodHandles.lookup(), "body", Runnable.class);

    /** Null for a task that is in order with no other. */
    final @Nullable Object key;

    final int hash;
    final TaskOptions options;
    /** Which estimate of {@link Costs} applies. */
    final int kind;

    /** In a submitter's task it is fixed, and published by the inbox. In a copy it is written under the home lane's lock. */
    @Nullable
    Task next;
    /** What it adds to its key's weight. Guarded by the home lane's lock. */
    int weight;

    /** Taken by exchange, so that a worker and {@code shutdownNow} cannot both have it. */
    private @Nullable Runnable body;

    Task(@Nullable Object key, int hash, TaskOptions options, Runnable body) {
        this.key = key;
        this.hash = hash;
        this.options = options;
        this.kind = Costs.kindOf(body instanceof Call<?> call ? call.work() : body);
        this.body = body;
    }

    Task(Task original, @Nullable Task next) {
        this.key = original.key;
        this.hash = original.hash;
        this.options = original.options;
        this.kind = original.kind;
        this.body = original.body;
        this.next = next;
    }

    /** Returns the body to the first caller, and null to all others. */
    @Nullable
    Runnable claim() {
        return (Runnable) BODY.getAndSet(this, (Runnable) null);
    }

    /** Returns the body without claiming it, and in no order with a claim. */
    @Nullable
    Runnable peek() {
        return body;
    }

    /** Lets go of a body that a {@link Convoy} has started. A racing claim writes the same null. */
    void forgetBody() {
        body = null;
    }

    /** Makes it report {@code failure} instead of running. No worker can see it yet. */
    void failWith(Throwable failure) {
        body = new Refusal(requireNonNull(body), failure);
    }
}
