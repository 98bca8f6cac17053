package io.mdt.types.counter;

import io.mdt.core.internal.Failures;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An index of a {@link Chain} by key, for the view's owner alone.
 *
 * <p>The few keys that find none of their {@link Places} free go to a {@code HashMap}, which copes with hash codes that
 * collide.
 */
final class SlotTable<K> {
    final Chain<K> chain;

    // Copies of the fields of the chain's places, which shorten an update's chain of dependent loads.
    private @Nullable Object[] keys;
    private long[] totals;
    private int shift;

    /** The slots without a place, or null if they have yet to be collected from the chain. */
    private @Nullable Map<K, Slot<K>> overflow;
    /** Counts the attempts to add a slot, since even one that fails may have moved the others. */
    private int changes;

    /** Runs no user code. */
    SlotTable(Chain<K> chain) {
        this.chain = chain;
        use(chain.places);
    }

    /** Adds to the total of this very object if it has a place, and runs no user code. */
    boolean tryAddToSame(K key, int hash, long amount) {
        int place = Places.firstPlace(hash, shift);
        if (keys[place] != key) {
            place ^= 1;
            if (keys[place] != key) {
                return false;
            }
        }
        Places.add(totals, place, amount);
        return true;
    }

    @Nullable
    Slot<K> find(K key, int hash) {
        Places<K> places = chain.places;
        int place = Places.firstPlace(hash, shift);
        Slot<K> first = places.slotAt(place);
        if (first == null || first.isFor(key, hash)) {
            return first;
        }
        Slot<K> second = places.slotAt(place ^ 1);
        return second == null || second.isFor(key, hash) ? second : overflow().get(key);
    }

    int changes() {
        return changes;
    }

    /** Throws if a key's code has called back and changed this table, so that a search may have missed its slot. */
    void checkUnchangedSince(int formerChanges) {
        if (changes != formerChanges) {
            throw Failures.reentry();
        }
    }

    /** Adds a slot for a key that has none. If it throws, it has added none. */
    Slot<K> addSlot(K key, int hash, long snapshot) {
        changes++;
        if (!chain.places.hasRoomFor(chain.size() + 1)) {
            use(chain.copyToLargerPlaces());
        }
        Slot<K> slot = new Slot<>(key, hash, snapshot, chain.newest);
        if (!chain.places.tryPlace(slot)) {
            addToOverflow(slot);
        }
        chain.newest = slot;
        return slot;
    }

    /** It makes no call, so not even a stack overflow leaves the owner writing totals that mergers do not read. */
    private void use(Places<K> places) {
        keys = places.keys;
        totals = places.totals;
        shift = places.shift;
        overflow = null;
        chain.places = places;
    }

    /** A {@code put} can throw after it has added. Merges would miss that slot, so the map is then given up. */
    private void addToOverflow(Slot<K> slot) {
        int before = changes;
        Map<K, Slot<K>> unplaced = overflow();
        overflow = null;
        unplaced.put(slot.key, slot);
        checkUnchangedSince(before);
        overflow = unplaced;
    }

    private Map<K, Slot<K>> overflow() {
        if (overflow == null) {
            overflow = collectUnplaced();
        }
        return overflow;
    }

    private Map<K, Slot<K>> collectUnplaced() {
        Map<K, Slot<K>> unplaced = new HashMap<>();
        int before = changes;
        for (Slot<K> slot = chain.newest; slot != null; slot = slot.older) {
            if (!chain.places.isPlaced(slot)) {
                unplaced.put(slot.key, slot);
            }
        }
        checkUnchangedSince(before);
        return unplaced;
    }
}
