package io.mdt.types.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.vavr.collection.Map;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Set;

/**
 * The weak counts that one view of a counter map may have. They depart from the model's s·l because the snapshot of a
 * key is taken at its first use, and again at the first use after the view forgot it, which it need not have done.
 *
 * @param <K> the type of the keys
 */
final class KeySnapshots<K> {
    private final Model<Map<K, Long>> model;
    private final Model<Map<K, Long>>.View view;
    private final HashMap<K, Key> used = new HashMap<>();

    private static final class Key {
        /** The differences from s·l that the weak count may have. */
        final Set<Long> offsets = new HashSet<>();

        boolean mayBeUnknown = true;
    }

    KeySnapshots(Model<Map<K, Long>> model, Model<Map<K, Long>>.View view) {
        this.model = model;
        this.view = view;
        view.afterPull(this::takeSnapshots);
    }

    /** Comes before each weak update of {@code key}. */
    void use(K key) {
        Key known = used.computeIfAbsent(key, unknown -> new Key());
        if (known.mayBeUnknown) {
            known.offsets.add(count(model.global(), key) - count(view.weak(), key));
            known.mayBeUnknown = false;
        }
    }

    /** Checks a weak count, which from then on is the only one allowed. */
    void expectWeakCount(K key, long weakCount) {
        boolean mayBeUnknown = !used.containsKey(key) || used.get(key).mayBeUnknown;
        use(key);
        // A read takes no snapshot of a key that is at zero.
        used.get(key).mayBeUnknown = mayBeUnknown && weakCount == 0 && count(model.global(), key) == 0;
        Set<Long> offsets = used.get(key).offsets;
        long offset = weakCount - count(view.weak(), key);
        assertThat(offset).as("weakCount(%s) less the model's", key).isIn(offsets);
        offsets.retainAll(Set.of(offset));
    }

    /** A reset does not reach a closed view. */
    void forgetAllIfOpen() {
        if (view.isOpen()) {
            used.clear();
        }
    }

    void forgetIfOpen(K key) {
        if (view.isOpen()) {
            used.remove(key);
        }
    }

    private void takeSnapshots() {
        used.forEach((key, known) -> {
            known.offsets.clear();
            known.offsets.add(0L);
            known.mayBeUnknown = count(view.weak(), key) == count(model.global(), key);
        });
    }

    static <K> long count(Map<K, Long> counts, K key) {
        return counts.getOrElse(key, 0L);
    }
}
