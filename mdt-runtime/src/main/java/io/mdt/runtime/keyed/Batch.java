package io.mdt.runtime.keyed;

import org.jspecify.annotations.Nullable;

/** The key that a worker holds, and the tasks that it is to run. Each worker reuses one, which only it touches. */
final class Batch {
    @Nullable
    KeyQueue key;

    /** If set, the worker holds no key, and runs this instead. */
    @Nullable
    Convoy convoy;

    int size;
    /** How many more tasks the key may run before it has to queue again. */
    int leftInTurn;

    /** Starts the turn of a key, with its reserved tasks. */
    void startTurn(KeyQueue next) {
        key = next;
        leftInTurn = next.home.batchLimit;
        continueTurn(next);
    }

    /** Goes on with the tasks that the same key has reserved since. */
    void continueTurn(KeyQueue same) {
        size = same.reserved;
        leftInTurn -= size;
    }
}
