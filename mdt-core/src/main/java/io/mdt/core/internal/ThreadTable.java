package io.mdt.core.internal;

import static java.util.Objects.requireNonNull;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Finds the calling thread's view without a lock: a hash table with open addressing, indexed by thread id.
 *
 * <p>It stands in for a {@code ThreadLocal}, which is slower, makes a thread hold on to the object and to our class
 * loader, costs each virtual thread a map, and is cleared between the common pool's tasks. Nothing leads from a thread
 * to this table.
 *
 * <p>The id only says where to look. A match is by identity, so threads that override {@code getId}, {@code equals} or
 * {@code hashCode} with constants are merely slower. A virtual thread is its own {@code currentThread()} on whichever
 * carrier it runs.
 *
 * <p>All changes are made under the table's monitor, and look-ups race with them safely. A thread seeks only the entry that
 * it added itself, so it has seen the slots on the way there filled, and a filled slot never becomes null. Of other
 * threads' entries it asks only whether they refer to it, which no write ever made them do.
 *
 * <p>This is a superclass of {@link ViewRegistry} rather than a field, to keep an unused object small.
 */
abstract class ThreadTable {
    private static final int MIN_CAPACITY = 16;
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
    private static final Entry REMOVED = new Entry(null);

    /** Null until needed, then at most half full. Volatile, or a reader could see a rebuilt array without entries. */
    private volatile @Nullable Entry @Nullable [] slots;
    /** The slots that are not null, {@link #REMOVED} ones included. Guarded by the monitor. */
    private int filled;
    /** The slots that hold a view. Guarded by the monitor. */
    private int live;

    /**
     * The part of a view that the table knows. It refers to its thread weakly, because a dead thread keeps its fields,
     * and since Java 19 its task. It is the reference rather than holding one, to save a load on every weak operation.
     */
    static class Entry extends WeakReference<@Nullable Thread> {
        /** Whether it is a thread's view, which it stays after that thread is collected. */
        final boolean tied;

        /** Asked for once, since {@code getId} can be overridden and user code must not run under the lock. */
        final long threadId;

        Entry(@Nullable Thread thread) {
            super(thread);
            this.tied = thread != null;
            this.threadId = thread == null ? 0 : thread.getId();
        }
    }

    /** Returns the calling thread's entry. Wait-free. */
    final @Nullable Entry findEntry() {
        Thread thread = Thread.currentThread();
        long id = thread.getId();
        @Nullable Entry[] table = slots;
        if (table == null) {
            return null;
        }
        Entry entry = table[firstSlot(table, id)];
        if (entry != null && entry.refersTo(thread)) {
            return entry;
        }
        return probe(table, id, thread);
    }

    private static @Nullable Entry probe(@Nullable Entry[] table, long id, Thread thread) {
        for (int slot = firstSlot(table, id); ; slot = nextSlot(table, id, slot)) {
            Entry entry = table[slot];
            if (entry == null || entry.refersTo(thread)) {
                return entry;
            }
        }
    }

    final void addEntry(Entry entry) {
        @Nullable Entry[] table = slots;
        if (table == null || 2 * (filled + 1) > table.length) {
            table = rebuild(table);
        }
        if (place(table, entry)) {
            filled++;
        }
        live++;
    }

    /** Allocates nothing, so it cannot fail after a merge has succeeded. */
    final void removeEntry(Entry entry) {
        @Nullable Entry[] table = requireNonNull(slots);
        int slot = firstSlot(table, entry.threadId);
        while (table[slot] != entry) {
            slot = nextSlot(table, entry.threadId, slot);
        }
        table[slot] = REMOVED;
        live--;
    }

    /** Gives back the memory that a burst of threads needed. Most calls find none, and need not enter the monitor. */
    final void shrinkTable() {
        @Nullable Entry[] table = slots;
        if (table != null && table.length > 4 * capacityFor(live)) {
            synchronized (this) {
                rebuild(slots);
            }
        }
    }

    private @Nullable Entry[] rebuild(@Nullable Entry @Nullable [] old) {
        @Nullable Entry[] rebuilt = new Entry[capacityFor(live)];
        if (old != null) {
            for (Entry entry : old) {
                if (entry != null && entry != REMOVED) {
                    place(rebuilt, entry);
                }
            }
        }
        slots = rebuilt;
        filled = live;
        return rebuilt;
    }

    /** Returns whether the entry took a null slot rather than a removed one. */
    private static boolean place(@Nullable Entry[] table, Entry entry) {
        int slot = firstSlot(table, entry.threadId);
        while (table[slot] != null && table[slot] != REMOVED) {
            slot = nextSlot(table, entry.threadId, slot);
        }
        boolean wasNull = table[slot] == null;
        table[slot] = entry;
        return wasNull;
    }

    private static int capacityFor(int entries) {
        return Math.max(MIN_CAPACITY, 8 * Integer.highestOneBit(entries));
    }

    private static int firstSlot(@Nullable Entry[] table, long id) {
        return (int) id & (table.length - 1);
    }

    /** Ids come in long runs, which a step of one would crawl through. An odd step reaches every slot. */
    private static int nextSlot(@Nullable Entry[] table, long id, int slot) {
        int step = (int) ((id * GOLDEN_RATIO) >>> Integer.SIZE) | 1;
        return (slot + step) & (table.length - 1);
    }
}
