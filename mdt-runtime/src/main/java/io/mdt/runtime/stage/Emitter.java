package io.mdt.runtime.stage;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Collects the results of one batch. A handler may share it with other threads, so its monitor guards all state. */
final class Emitter implements Consumer<Object> {
    private final List<Object> results = new ArrayList<>();
    private boolean finished;

    @Override
    public synchronized void accept(Object event) {
        requireNonNull(event, "event");
        if (finished) {
            throw new IllegalStateException("emit was called after its batch had ended");
        }
        results.add(event);
    }

    /** Returns the results, and refuses any more, which would be lost. */
    synchronized List<Object> finish() {
        finished = true;
        return results;
    }
}
