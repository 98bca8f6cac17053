package io.mdt.runtime.keyed;

import org.jspecify.annotations.Nullable;

/** The key that a worker holds, and the tasks that it is to run. Each worker reuses one, which only it touches. */
final class Batch {
    final int limit;

    @Nullable
    KeyQueue key;

    @Nullable
    Task first;

    int size;
    /** How many more tasks the key may run before it has to queue again. */
    int leftInTurn;

    /** Whether a thief had to sort its victim's inbox to find this key. */
    boolean sortedInbox;

    Batch(int limit) {
        this.limit = limit;
    }
}
