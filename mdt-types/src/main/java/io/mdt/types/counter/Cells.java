package io.mdt.types.counter;

import io.mdt.core.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The counts in a counter map's global view. They are changed under the merge lock, and may be read without it. */
final class Cells<K> {
    private static final int ZEROS_ALWAYS_KEPT = 1024;

    /** Replaced rather than emptied, which would keep its table. The volatile write publishes the new one. */
    private volatile Map<K, Cell<K>> byKey = new ConcurrentHashMap<>();
    /** Written under the merge lock. It is read without the lock only where being behind does no harm. */
    private int nonZero;
    /** How many more cells may be at zero than are not. Guarded by the merge lock. */
    private long spareZeros = ZEROS_ALWAYS_KEPT;

    /** One key's count. Views keep it, so that a merge need not look the key up again. */
    static final class Cell<K> {
        private static final VarHandle COUNT = Handles.field(MethodHandles.lookup(), "count", long.class);

        /** Written with release, so that a weak read which reflects an update also sees what came before it. */
        private volatile long count;
        /** Guarded by the merge lock. */
        private boolean removed;

        /** The object that an update brought, which a view may keep in place of one that a read only lends it. */
        final K key;

        private Cell(K key) {
            this.key = key;
        }

        static long countOf(@Nullable Cell<?> cell) {
            return cell == null ? 0 : cell.count;
        }

        boolean isRemoved() {
            return removed;
        }
    }

    long count(K key) {
        return Cell.countOf(find(key));
    }

    int countNonZero() {
        return nonZero;
    }

    @Nullable
    Cell<K> find(K key) {
        return byKey.get(key);
    }

    /** A new cell is at zero, and no read can tell that from no cell. */
    Cell<K> findOrCreate(K key) {
        Cell<K> cell = find(key);
        if (cell == null) {
            cell = new Cell<>(key);
            byKey.put(key, cell);
        }
        return cell;
    }

    /** Returns the new count. */
    long add(Cell<K> cell, long amount) {
        long before = cell.count;
        long after = before + amount;
        Cell.COUNT.setRelease(cell, after);
        if ((before == 0) != (after == 0)) {
            nonZero += before == 0 ? 1 : -1;
        }
        return after;
    }

    /** Removes the cells at zero if they are the most, and returns whether it did. It follows a change, so it never throws. */
    boolean purgeIfDue() {
        int zeros = byKey.size() - nonZero;
        if (zeros <= nonZero + spareZeros) {
            return false;
        }
        try {
            replaceWith(copyNonZeroCells());
            return true;
        } catch (Throwable brokenKeyOrNoMemory) {
            // A merged key must not fail somebody else's merge. A snapshot will report it.
            spareZeros = 2L * zeros;
            return false;
        }
    }

    Map<K, Long> copy() {
        Map<K, Long> counts = new HashMap<>();
        byKey.forEach((key, cell) -> {
            if (cell.count != 0) {
                counts.put(key, cell.count);
            }
        });
        return Collections.unmodifiableMap(counts);
    }

    void clear() {
        replaceWith(new ConcurrentHashMap<>());
    }

    private Map<K, Cell<K>> copyNonZeroCells() {
        Map<K, Cell<K>> kept = new ConcurrentHashMap<>();
        byKey.forEach((key, cell) -> {
            if (cell.count != 0) {
                kept.put(key, cell);
            }
        });
        return kept;
    }

    /** Keeps either no cells, or all those that are not at zero. */
    private void replaceWith(Map<K, Cell<K>> kept) {
        for (Cell<K> cell : byKey.values()) {
            cell.removed = cell.count == 0 || kept.isEmpty();
        }
        byKey = kept;
        nonZero = kept.size();
        spareZeros = ZEROS_ALWAYS_KEPT;
    }
}
