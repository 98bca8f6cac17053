package io.mdt.runtime.keyed;

import java.util.ArrayList;
import java.util.List;

/**
 * The keys that a worker has abandoned, until it has their home forget them, several in one visit. No task waits for
 * that, since a new one reclaims its key. Only that worker touches it.
 */
final class AbandonedKeys {
    /** They all have one home. */
    private final List<KeyQueue> keys = new ArrayList<>();

    /** Abandons a key whose batch has run away from home, unless it may have further tasks. Returns whether it did. */
    boolean tryAdd(KeyQueue key) {
        // The inbox may hold what the batch submitted to its own key, which should then stay here with its data.
        if (!key.home.inbox.isEmpty() || !key.tryAbandon()) {
            return false;
        }
        if (keys.size() == Haul.MOST_KEYS || (!keys.isEmpty() && keys.get(0).home != key.home)) {
            forget();
        }
        keys.add(key);
        return true;
    }

    void forget() {
        if (!keys.isEmpty()) {
            keys.get(0).home.forget(keys);
            keys.clear();
        }
    }
}
