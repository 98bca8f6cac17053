package io.mdt.types.counter;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds a view's slot for a key, for its owner alone. Mergers go through the {@link Chain} instead.
 *
 * <p>A key has two places in an array, which is one load nearer than a {@code HashMap}'s value. The few keys that find
 * both taken go to a {@code HashMap} after all, which copes with hash codes that collide.
 */
final class SlotTable<K> {
    private static final int MIN_CAPACITY = 16;
    private static final int MAX_CAPACITY = 1 << 30;
    private static final int PLACES_PER_KEY = 3;
    private static final int GOLDEN_RATIO = 0x9E3779B9;

    final Chain<K> chain = new Chain<>();

    private @Nullable Slot<K>[] places = newPlaces(MIN_CAPACITY);
    private Map<K, Slot<K>> overflow = Map.of();
    private int size;

    /** A table's slots, without a way back to the table. */
    static final class Chain<K> {
        /** Written by the owner. The volatile write publishes the slot to mergers. */
        volatile @Nullable Slot<K> newest;
    }

    int size() {
        return size;
    }

    @Nullable
    Slot<K> find(K key) {
        int hash = key.hashCode();
        @Nullable Slot<K>[] table = places;
        int place = placeOf(hash, table);
        Slot<K> first = table[place];
        if (first == null || holds(first, key, hash)) {
            return first;
        }
        Slot<K> second = table[place ^ 1];
        return second == null || holds(second, key, hash) ? second : overflow.get(key);
    }

    /** Adds a slot for a key that has none. If it throws, it has added nothing. */
    Slot<K> add(K key, long snapshot) {
        if (size >= places.length / PLACES_PER_KEY && places.length < MAX_CAPACITY) {
            grow();
        }
        Slot<K> slot = new Slot<>(key, key.hashCode(), snapshot, chain.newest);
        overflow = put(slot, places, overflow);
        chain.newest = slot;
        size++;
        return slot;
    }

    /** The keys that came first keep the best places, since they are likely the frequent ones. */
    private void grow() {
        @Nullable Slot<K>[] oldestFirst = newPlaces(size);
        int index = size;
        for (Slot<K> slot = chain.newest; slot != null; slot = slot.older) {
            oldestFirst[--index] = slot;
        }
        @Nullable Slot<K>[] grown = newPlaces(2 * places.length);
        Map<K, Slot<K>> spilled = Map.of();
        for (Slot<K> slot : oldestFirst) {
            spilled = put(requireNonNull(slot), grown, spilled);
        }
        places = grown;
        overflow = spilled;
    }

    /** Returns the overflow, which it creates if need be. */
    private static <K> Map<K, Slot<K>> put(Slot<K> slot, @Nullable Slot<K>[] table, Map<K, Slot<K>> overflow) {
        int first = placeOf(slot.hash, table);
        int place = table[first] == null ? first : first ^ 1;
        if (table[place] == null) {
            table[place] = slot;
            return overflow;
        }
        Map<K, Slot<K>> spilled = overflow.isEmpty() ? new HashMap<>() : overflow;
        spilled.put(slot.key, slot);
        return spilled;
    }

    private static <K> boolean holds(Slot<K> slot, K key, int hash) {
        return slot.key == key || (slot.hash == hash && key.equals(slot.key));
    }

    private static int placeOf(int hash, @Nullable Object[] table) {
        return (int) ((Integer.toUnsignedLong(hash * GOLDEN_RATIO) * table.length) >>> Integer.SIZE);
    }

    @SuppressWarnings("unchecked") // It is empty.
    private static <K> @Nullable Slot<K>[] newPlaces(int capacity) {
        return (Slot<K>[]) new Slot<?>[capacity];
    }
}
