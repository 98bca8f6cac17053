package io.mdt.types.counter;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A count for each key, with room for a fixed number of keys. One thread at a time writes it, and any may look keys up
 * meanwhile.
 *
 * <p>Keys, hash codes and counts lie in three arrays in order of arrival, which keeps the common keys of real input
 * close together. A key's place there is its <em>entry</em>. An entry never changes hands, not even when the table
 * grows, so it stays valid for whoever has found it. An index with open addressing leads from hash codes to entries.
 * Only a few keys with one hash code get into it, and the rest go to a map that copes with any number.
 */
final class CounterMapTable<K> {
    static final int ABSENT = -1;

    private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(int[].class);
    private static final VarHandle COUNT = MethodHandles.arrayElementVarHandle(long[].class);

    private static final int MIN_CAPACITY = 8;
    private static final int MAX_CAPACITY = 1 << 29;
    private static final int SLOTS_PER_ENTRY = 2;
    private static final int MOST_INDEXED_PER_HASH = 4;

    // A slot holds one of these, or else its entry plus one.
    private static final int UNUSED = 0;
    private static final int VACATED = -1;

    private static final int GOLDEN_RATIO = 0x9E3779B9;

    /** Keeps whoever chooses the keys from knowing which hash codes get neighbouring slots. */
    private static final int SEED = ThreadLocalRandom.current().nextInt();

    private static final CounterMapTable<?> EMPTY = new CounterMapTable<>(0);

    /**
     * The slots that lead from hash codes to entries, at most half of them in use. A slot is written with release,
     * which publishes the entry's key and hash code.
     */
    private final int[] index;

    private final int[] hashes;
    /** Each entry's key, or null where a key was removed. */
    private final @Nullable Object[] keys;
    /**
     * Each entry's count. Written with release, so that a read which reflects an update also sees what came before it.
     */
    private final long[] counts;

    /**
     * The entries of the keys that are not in the index, since too many have their hash code. A table that grows from
     * this one shares the map, so it may name entries of that table, as well as removed ones.
     */
    private volatile @Nullable Map<K, Integer> colliding;

    /** The entries used so far, removed ones included. Others than the writer may find it behind. */
    private int size;

    private int removed;

    private CounterMapTable(int capacity) {
        index = new int[SLOTS_PER_ENTRY * capacity + 1];
        hashes = new int[capacity];
        keys = new Object[capacity];
        counts = new long[capacity];
    }

    /** Returns a table without room, and allocates nothing. */
    @SuppressWarnings("unchecked") // It never holds a key.
    static <K> CounterMapTable<K> empty() {
        return (CounterMapTable<K>) EMPTY;
    }

    int size() {
        return size;
    }

    boolean hasOnlyRemovedEntries() {
        return removed == size;
    }

    int capacity() {
        return keys.length;
    }

    /** Returns the entry of a key, or {@link #ABSENT}. */
    int find(Object key, int hash) {
        for (int slot = firstSlot(hash); ; slot = nextSlot(slot)) {
            int content = (int) SLOT.getAcquire(index, slot);
            if (content == UNUSED) {
                return findColliding(key);
            }
            int entry = content - 1;
            if (content != VACATED && hashes[entry] == hash) {
                Object known = keys[entry];
                if (known == key || (known != null && key.equals(known))) {
                    return entry;
                }
            }
        }
    }

    private int findColliding(Object key) {
        Map<K, Integer> map = colliding;
        Integer entry = map == null ? null : map.get(key);
        return entry != null && entry < keys.length && keys[entry] != null ? entry : ABSENT;
    }

    /** Returns null if the entry was removed. */
    @SuppressWarnings("unchecked") // Only keys are added.
    @Nullable
    K keyAt(int entry) {
        return (K) keys[entry];
    }

    int hashAt(int entry) {
        return hashes[entry];
    }

    /** Returns zero for {@link #ABSENT}. */
    long countAt(int entry) {
        return entry == ABSENT ? 0 : (long) COUNT.getAcquire(counts, entry);
    }

    long countOf(Object key) {
        return countAt(find(key, key.hashCode()));
    }

    /** Returns the former count. */
    long addAt(int entry, long amount) {
        long former = counts[entry];
        setAt(entry, former + amount);
        return former;
    }

    void setAt(int entry, long count) {
        COUNT.setRelease(counts, entry, count);
    }

    /**
     * Adds a key that has no entry, and returns its new entry. There must be room. If it throws, the key still has
     * none.
     */
    int append(K key, int hash, long count) {
        int entry = size++;
        hashes[entry] = hash;
        keys[entry] = key;
        counts[entry] = count;
        int slot = freeSlot(hash);
        if (slot != ABSENT) {
            SLOT.setRelease(index, slot, entry + 1);
            return entry;
        }
        try {
            if (colliding == null) {
                colliding = new ConcurrentHashMap<>();
            }
            colliding.put(key, entry);
            return entry;
        } catch (Throwable failure) {
            // A put can throw after it has added.
            keys[entry] = null;
            removed++;
            throw failure;
        }
    }

    /** Forgets an entry's key and count. If it throws, it has changed neither. */
    void remove(int entry) {
        int slot = firstSlot(hashes[entry]);
        while (index[slot] != UNUSED && index[slot] != entry + 1) {
            slot = nextSlot(slot);
        }
        if (index[slot] == UNUSED) {
            requireNonNull(colliding).remove(requireNonNull(keyAt(entry)));
        } else {
            SLOT.setRelease(index, slot, VACATED);
        }
        setAt(entry, 0);
        keys[entry] = null;
        removed++;
    }

    /** Returns this table if it has room for a key, or else a larger one to take its place. It runs no user code. */
    CounterMapTable<K> withRoom() {
        if (size < keys.length) {
            return this;
        }
        if (size == MAX_CAPACITY) {
            throw new OutOfMemoryError("a counter map holds at most " + MAX_CAPACITY + " keys");
        }
        int capacity = Math.max(MIN_CAPACITY, Math.min(MAX_CAPACITY, size + size / 2));
        CounterMapTable<K> larger = new CounterMapTable<>(capacity);
        System.arraycopy(hashes, 0, larger.hashes, 0, size);
        System.arraycopy(keys, 0, larger.keys, 0, size);
        System.arraycopy(counts, 0, larger.counts, 0, size);
        for (int content : index) {
            if (content > UNUSED) {
                larger.index[larger.freeSlot(hashes[content - 1])] = content;
            }
        }
        larger.size = size;
        larger.removed = removed;
        larger.colliding = colliding;
        return larger;
    }

    /** Returns a table of the entries that are not at zero, in the same order. */
    CounterMapTable<K> copyNonZero() {
        int kept = 0;
        for (int entry = 0; entry < size; entry++) {
            kept += counts[entry] != 0 ? 1 : 0;
        }
        CounterMapTable<K> copy = kept == 0 ? empty() : new CounterMapTable<>(kept);
        for (int entry = 0; entry < size; entry++) {
            if (counts[entry] != 0) {
                copy.append(requireNonNull(keyAt(entry)), hashes[entry], counts[entry]);
            }
        }
        return copy;
    }

    /** Returns the slot for a new key, or {@link #ABSENT} if the index has enough with its hash code. */
    private int freeSlot(int hash) {
        int vacated = ABSENT;
        int alike = 0;
        for (int slot = firstSlot(hash); ; slot = nextSlot(slot)) {
            int content = index[slot];
            if (content == UNUSED) {
                return vacated == ABSENT ? slot : vacated;
            } else if (content == VACATED) {
                vacated = vacated == ABSENT ? slot : vacated;
            } else if (hashes[content - 1] == hash && ++alike == MOST_INDEXED_PER_HASH) {
                return ABSENT;
            }
        }
    }

    /**
     * Returns the slot where the search for a hash code starts. It scales the upper bits of the scrambled hash code to
     * the index's length, which need not be a power of two.
     */
    private int firstSlot(int hash) {
        return (int) ((Integer.toUnsignedLong((hash ^ SEED) * GOLDEN_RATIO) * index.length) >>> Integer.SIZE);
    }

    private int nextSlot(int slot) {
        return slot + 1 == index.length ? 0 : slot + 1;
    }
}
