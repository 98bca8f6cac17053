package io.mdt.types.counter;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An index of a {@link Chain} by key, for the view's owner alone.
 *
 * <p>A key has two places in an array, which is one load nearer than a {@code HashMap}'s value. The few keys that find
 * both taken go to a {@code HashMap} after all, which copes with hash codes that collide.
 */
final class SlotTable<K> {
    private static final int MIN_CAPACITY = 64;
    private static final int MAX_CAPACITY = 1 << 30;
    private static final int PLACES_PER_KEY = 3;
    /** A key in its second place costs a mispredicted branch, which matters while the table is small enough to be fast. */
    private static final int SPARSE_PLACES_PER_KEY = 16;

    private static final int MAX_SPARSE_CAPACITY = 4096;
    private static final int GOLDEN_RATIO = 0x9E3779B9;

    final Chain<K> chain;

    private @Nullable Slot<K>[] places;
    /** The slots without a place, or null if they have yet to be collected from the chain. */
    private @Nullable Map<K, Slot<K>> overflow;

    /** Runs no user code. */
    SlotTable(Chain<K> chain) {
        this.chain = chain;
        this.places = placeAll(chain);
    }

    /** Returns the array, whose length is a power of two. A table that grows replaces it. */
    @Nullable
    Slot<K>[] places() {
        return places;
    }

    @Nullable
    Slot<K> find(K key, int hash) {
        @Nullable Slot<K>[] table = places;
        int place = placeOf(hash, table);
        Slot<K> first = table[place];
        if (first == null || holds(first, key, hash)) {
            return first;
        }
        Slot<K> second = table[place ^ 1];
        return second == null || holds(second, key, hash) ? second : overflow().get(key);
    }

    /** Adds a slot for a key that has none. If it throws, it has added nothing. */
    Slot<K> add(K key, int hash, long snapshot) {
        if (isTooSmall(places.length, chain.size())) {
            places = placeAll(chain);
            overflow = null;
        }
        Slot<K> slot = new Slot<>(key, hash, snapshot, chain.newest);
        if (!tryPlace(slot, places)) {
            addToOverflow(slot);
        }
        chain.newest = slot;
        return slot;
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
            int place = placeOf(slot.hash, places);
            if (places[place] != slot && places[place ^ 1] != slot) {
                unplaced.put(slot.key, slot);
            }
        }
        chain.checkNothingAddedSince(newest);
        return unplaced;
    }

    /** The keys that came first get the best places, since they are likely the frequent ones. */
    private static <K> @Nullable Slot<K>[] placeAll(Chain<K> chain) {
        @Nullable Slot<K>[] oldestFirst = newArray(chain.size());
        for (Slot<K> slot = chain.newest; slot != null; slot = slot.older) {
            oldestFirst[slot.index] = slot;
        }
        int capacity = MIN_CAPACITY;
        while (isTooSmall(capacity, oldestFirst.length)) {
            capacity *= 2;
        }
        @Nullable Slot<K>[] table = newArray(capacity);
        for (Slot<K> slot : oldestFirst) {
            tryPlace(requireNonNull(slot), table);
        }
        return table;
    }

    private static boolean isTooSmall(int capacity, int keys) {
        int placesPerKey = capacity < MAX_SPARSE_CAPACITY ? SPARSE_PLACES_PER_KEY : PLACES_PER_KEY;
        return keys >= capacity / placesPerKey && capacity < MAX_CAPACITY;
    }

    private static <K> boolean tryPlace(Slot<K> slot, @Nullable Slot<K>[] table) {
        int first = placeOf(slot.hash, table);
        int place = table[first] == null ? first : first ^ 1;
        if (table[place] != null) {
            return false;
        }
        table[place] = slot;
        return true;
    }

    private static <K> boolean holds(Slot<K> slot, K key, int hash) {
        return slot.key == key || (slot.hash == hash && key.equals(slot.key));
    }

    private static int placeOf(int hash, @Nullable Object[] table) {
        return placeOf(hash, shiftFor(table));
    }

    /** Returns a key's first place in an array that has this {@link #shiftFor shift}. */
    static int placeOf(int hash, int shift) {
        return (hash * GOLDEN_RATIO) >>> shift;
    }

    static int shiftFor(@Nullable Object[] table) {
        return Integer.numberOfLeadingZeros(table.length - 1);
    }

    @SuppressWarnings("unchecked") // It is empty.
    private static <K> @Nullable Slot<K>[] newArray(int length) {
        return (Slot<K>[]) new Slot<?>[length];
    }
}
