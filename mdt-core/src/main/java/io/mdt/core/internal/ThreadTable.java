package io.mdt.core.internal;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Finds the calling thread's view without a lock: a hash table with chains, indexed by thread id.
 *
 * <p>It stands in for a {@code ThreadLocal}, which is slower, makes a thread hold on to the object and to our class
 * loader, costs each virtual thread a map, and is cleared between the common pool's tasks.
 *
 * <p>The id only says where to look. A match is by identity, so threads that override {@code getId}, {@code equals} or
 * {@code hashCode} with constants are merely slower.
 *
 * <p>All changes are made under the table's monitor, and look-ups race with them safely. A thread seeks only the link
 * that it added itself, at the end of a chain. So it has seen all links before that one, and a removal only skips some.
 *
 * <p>This is a superclass of {@link ViewRegistry} rather than a field, to keep an unused object small.
 */
abstract class ThreadTable {
    private static final int MIN_CAPACITY = 16;

    /** Null until needed. Volatile, or a reader could see a rebuilt array without its links. */
    private volatile @Nullable Link @Nullable [] chains;
    /** The views in the table. Written under the monitor. */
    private int size;

    private static final class Link {
        final AbstractView view;

        @Nullable
        Link next;

        Link(AbstractView view) {
            this.view = view;
        }
    }

    /** Returns the calling thread's view. Wait-free. */
    final @Nullable AbstractView findOwn() {
        Thread thread = Thread.currentThread();
        @Nullable Link[] table = chains;
        Link link = table == null ? null : table[slotOf(thread.getId(), table)];
        while (link != null && !link.view.refersTo(thread)) {
            link = link.next;
        }
        return link == null ? null : link.view;
    }

    final void addToTable(AbstractView view) {
        @Nullable Link[] table = chains;
        append(view, table == null || size == table.length ? rebuild() : table);
        size++;
    }

    /** Allocates nothing, so it cannot fail after a merge has succeeded. */
    final void removeFromTable(AbstractView view) {
        @Nullable Link[] table = requireNonNull(chains);
        int slot = slotOf(view.threadId, table);
        for (Link before = null, link = table[slot]; link != null; before = link, link = link.next) {
            if (link.view == view && before == null) {
                table[slot] = link.next;
            } else if (link.view == view) {
                requireNonNull(before).next = link.next;
            }
        }
        size--;
    }

    /** Gives back the memory that a burst of threads needed. Most calls find none, and need not enter the monitor. */
    final void shrinkTable() {
        @Nullable Link[] table = chains;
        if (table != null && table.length > 4 * capacity()) {
            rebuild();
        }
    }

    private synchronized @Nullable Link[] rebuild() {
        @Nullable Link[] old = chains;
        @Nullable Link[] rebuilt = new Link[capacity()];
        for (int slot = 0; old != null && slot < old.length; slot++) {
            for (Link link = old[slot]; link != null; link = link.next) {
                append(link.view, rebuilt);
            }
        }
        chains = rebuilt;
        return rebuilt;
    }

    private static void append(AbstractView view, @Nullable Link[] table) {
        int slot = slotOf(view.threadId, table);
        Link last = table[slot];
        while (last != null && last.next != null) {
            last = last.next;
        }
        if (last == null) {
            table[slot] = new Link(view);
        } else {
            last.next = new Link(view);
        }
    }

    private int capacity() {
        return Math.max(MIN_CAPACITY, 4 * Integer.highestOneBit(size));
    }

    private static int slotOf(long threadId, @Nullable Link[] table) {
        return (int) threadId & (table.length - 1);
    }
}
