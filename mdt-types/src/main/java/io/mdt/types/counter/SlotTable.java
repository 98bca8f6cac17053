package io.mdt.types.counter;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An index of a {@link Chain} by key, for the view's owner alone.
 *
 * <p>A key has two places to choose from. Its place holds the key in one array and its running total in another, so an
 * update loads both at once, and never visits the slot. The few keys that find both places taken go to a
 * {@code HashMap}, which copes with hash codes that collide. A table never grows: a crowded one is copied.
 */
final class SlotTable<K> {
    private static final int MIN_CAPACITY = 32;
    private static final int MAX_CAPACITY = 1 << 30;
    private static final int PLACES_PER_KEY = 2;
    /** A key in its second place costs a mispredicted branch, which matters while the table is small enough to be fast. */
    private static final int SPARSE_PLACES_PER_KEY = 16;

    private static final int MAX_SPARSE_CAPACITY = 4096;
    private static final int GOLDEN_RATIO = 0x9E3779B9;

    final Chain<K> chain = new Chain<>();

    private final @Nullable Object[] keys;
    private final long[] totals;
    private final @Nullable Slot<K>[] slots;
    private final int shift;

    /** The slots without a place, or null if they have yet to be collected from the chain. */
    private @Nullable Map<K, Slot<K>> overflow;

    /** Creates an empty table. */
    SlotTable() {
        this(List.of());
    }

    /** Copies slots, and runs no user code. The first get the best places. The merge lock is held. */
    SlotTable(List<Slot<K>> originals) {
        int capacity = MIN_CAPACITY;
        while (isCrowded(capacity, originals.size())) {
            capacity *= 2;
        }
        keys = new Object[capacity];
        totals = new long[capacity];
        slots = newSlots(capacity);
        shift = Integer.numberOfLeadingZeros(capacity - 1);
        for (Slot<K> original : originals) {
            Slot<K> copy = newSlot(original.key, original.hash, original.snapshot());
            copy.add(original.pending());
            link(copy);
        }
    }

    /** Adds to the total of this very object if it has a place, and runs no user code. */
    boolean tryAddToSame(K key, int hash, long amount) {
        int place = firstPlace(hash);
        if (keys[place] != key) {
            place ^= 1;
            if (keys[place] != key) {
                return false;
            }
        }
        Slot.add(totals, place, amount);
        return true;
    }

    @Nullable
    Slot<K> find(K key, int hash) {
        int place = firstPlace(hash);
        Slot<K> first = slots[place];
        if (first == null || first.isFor(key, hash)) {
            return first;
        }
        Slot<K> second = slots[place ^ 1];
        return second == null || second.isFor(key, hash) ? second : overflow().get(key);
    }

    /** Adds a slot for a key that has none. If it throws, it has added nothing. */
    Slot<K> addSlot(K key, int hash, long snapshot) {
        Slot<K> slot = newSlot(key, hash, snapshot);
        if (!hasPlace(slot)) {
            addToOverflow(slot);
        }
        link(slot);
        return slot;
    }

    /** Returns whether a copy would have more places. */
    boolean isCrowded() {
        return isCrowded(keys.length, chain.size());
    }

    private static boolean isCrowded(int capacity, int size) {
        int placesPerKey = capacity < MAX_SPARSE_CAPACITY ? SPARSE_PLACES_PER_KEY : PLACES_PER_KEY;
        return size > capacity / placesPerKey && capacity < MAX_CAPACITY;
    }

    /** A slot that finds no place keeps its total in an array of its own. */
    private Slot<K> newSlot(K key, int hash, long snapshot) {
        int first = firstPlace(hash);
        int place = keys[first] == null ? first : first ^ 1;
        return keys[place] == null
                ? new Slot<>(key, hash, snapshot, chain.newest, totals, place)
                : new Slot<>(key, hash, snapshot, chain.newest, new long[1], 0);
    }

    /** No call follows the first write, so not even a stack overflow leaves a key in place that merges would miss. */
    private void link(Slot<K> slot) {
        if (hasPlace(slot)) {
            keys[slot.place] = slot.key;
            slots[slot.place] = slot;
        }
        chain.newest = slot;
    }

    private boolean hasPlace(Slot<K> slot) {
        return slot.totals == totals;
    }

    /** A {@code put} can throw after it has added. Merges would miss that slot, so the map is then given up. */
    private void addToOverflow(Slot<K> slot) {
        Map<K, Slot<K>> unplaced = overflow();
        overflow = null;
        unplaced.put(slot.key, slot);
        chain.checkNothingAddedSince(slot.older);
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
        Slot<K> newest = chain.newest;
        for (Slot<K> slot = newest; slot != null; slot = slot.older) {
            if (!hasPlace(slot)) {
                unplaced.put(slot.key, slot);
            }
        }
        chain.checkNothingAddedSince(newest);
        return unplaced;
    }

    private int firstPlace(int hash) {
        return (hash * GOLDEN_RATIO) >>> shift;
    }

    @SuppressWarnings("unchecked") // It is empty.
    private static <K> @Nullable Slot<K>[] newSlots(int length) {
        return (Slot<K>[]) new Slot<?>[length];
    }
}
