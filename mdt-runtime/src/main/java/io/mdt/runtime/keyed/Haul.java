package io.mdt.runtime.keyed;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import java.util.ArrayList;
import java.util.List;

/**
 * The keys that a thief takes in one visit. A visit drags the victim's lock and run queue to another core and back,
 * which costs several times what one more key does. Each worker reuses one, which only it touches.
 */
final class Haul {
    static final int MOST_KEYS = 16;
    /** So much work makes the visit's cost a small part, and more would only wait for the thief. */
    private static final long ENOUGH_NANOS = MICROSECONDS.toNanos(200);

    final List<KeyQueue> keys = new ArrayList<>();
    /** Whether the thief had to sort its victim's inbox to find them. */
    boolean sortedInbox;

    private long weight;

    void add(KeyQueue key, long keyWeight) {
        keys.add(key);
        weight += keyWeight;
    }

    /** A thief never takes a further key that would leave it with more than its victim. */
    boolean wantsMore(int keysOfVictim) {
        return keys.size() < Math.min(MOST_KEYS, keysOfVictim - 1) && weight < ENOUGH_NANOS;
    }

    void clear() {
        keys.clear();
        weight = 0;
    }
}
