package io.mdt.types.counter;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The arrays that hold a view's running totals, for a fixed number of keys. Once they are in use, only its owner writes them.
 *
 * <p>A key has two places to choose from. Its place holds the key in one array and its total in another, so an update
 * with the very same object loads both at once, and never visits the {@link Slot}. A key that finds both places taken has
 * its total behind the last one.
 */
final class Places<K> {
    private static final VarHandle TOTAL = MethodHandles.arrayElementVarHandle(long[].class);

    private static final int MIN_CAPACITY = 32;
    private static final int MAX_CAPACITY = 1 << 30;
    private static final int PLACES_PER_KEY = 2;
    /** A key in its second place costs a mispredicted branch, which matters while the arrays are small enough to be fast. */
    private static final int SPARSE_PLACES_PER_KEY = 16;

    private static final int MAX_SPARSE_CAPACITY = 4096;
    private static final int GOLDEN_RATIO = 0x9E3779B9;

    final @Nullable Object[] keys;
    /** All that the view ever added to each key. The owner writes with release; mergers read with acquire. */
    final long[] totals;

    final int shift;

    /** Mergers read it in a race with the owner, but only look for slots that were placed before they were published. */
    private final @Nullable Slot<K>[] slots;

    @SuppressWarnings("unchecked") // The array is empty.
    Places(int keyCount) {
        int capacity = MIN_CAPACITY;
        while (mostKeys(capacity) < keyCount) {
            if (capacity == MAX_CAPACITY) {
                throw new OutOfMemoryError("a view of a counter map holds at most " + mostKeys(capacity) + " keys");
            }
            capacity *= 2;
        }
        keys = new Object[capacity];
        totals = new long[capacity + mostKeys(capacity)];
        slots = (Slot<K>[]) new Slot<?>[capacity];
        shift = Integer.numberOfLeadingZeros(capacity - 1);
    }

    /** Returns a key's first place. Its second is that place {@code ^ 1}. */
    static int firstPlace(int hash, int shift) {
        return (hash * GOLDEN_RATIO) >>> shift;
    }

    static void add(long[] totals, int place, long amount) {
        TOTAL.setRelease(totals, place, totals[place] + amount);
    }

    boolean hasRoomFor(int keyCount) {
        return keyCount <= mostKeys(keys.length);
    }

    @Nullable
    Slot<K> slotAt(int place) {
        return slots[place];
    }

    boolean tryPlace(Slot<K> slot) {
        int first = firstPlace(slot.hash, shift);
        int place = slots[first] == null ? first : first ^ 1;
        if (slots[place] != null) {
            return false;
        }
        slots[place] = slot;
        keys[place] = slot.key;
        return true;
    }

    boolean isPlaced(Slot<K> slot) {
        return indexOfTotal(slot) < slots.length;
    }

    void add(Slot<K> slot, long amount) {
        add(totals, indexOfTotal(slot), amount);
    }

    long total(Slot<K> slot) {
        return (long) TOTAL.getAcquire(totals, indexOfTotal(slot));
    }

    private int indexOfTotal(Slot<K> slot) {
        int first = firstPlace(slot.hash, shift);
        if (slots[first] == slot) {
            return first;
        }
        return slots[first ^ 1] == slot ? first ^ 1 : slots.length + slot.index;
    }

    private static int mostKeys(int capacity) {
        return capacity / (capacity < MAX_SPARSE_CAPACITY ? SPARSE_PLACES_PER_KEY : PLACES_PER_KEY);
    }
}
