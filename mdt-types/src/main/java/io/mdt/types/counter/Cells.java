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
    private static final int MIN_PURGE_SIZE = 1024;

    /** Replaced rather than cleared, which would keep its table. */
    private volatile Map<K, Cell> byKey = new ConcurrentHashMap<>();
    /** Guarded by the merge lock. */
    private long purgeSize = MIN_PURGE_SIZE;

    /** One key's count. Views keep it, so that a merge need not look the key up again. */
    static final class Cell {
        private static final VarHandle COUNT = Handles.field(MethodHandles.lookup(), "count", long.class);

        /** Written with release, so that a weak read which reflects an update also sees what came before it. */
        private volatile long count;
        /** Guarded by the merge lock. */
        private boolean removed;

        /** Returns the new count. */
        long add(long amount) {
            long sum = count + amount;
            COUNT.setRelease(this, sum);
            return sum;
        }

        long count() {
            return count;
        }
    }

    long count(K key) {
        Cell cell = byKey.get(key);
        return cell == null ? 0 : cell.count;
    }

    /** Returns a key's cell, which it creates at zero if need be. No read can tell that from no cell. */
    Cell cellFor(K key) {
        Cell cell = byKey.get(key);
        if (cell == null) {
            cell = new Cell();
            byKey.put(key, cell);
        }
        return cell;
    }

    /** Returns {@code known} if that is still the key's cell. */
    Cell cellFor(K key, @Nullable Cell known) {
        return known != null && !known.removed ? known : cellFor(key);
    }

    /** Removes the cells at zero each time that the cells have doubled. It comes before a merge looks for cells. */
    void purgeIfDue() {
        Map<K, Cell> cells = byKey;
        if (cells.size() < purgeSize) {
            return;
        }
        purgeSize = 2L * cells.size();
        cells.forEach((key, cell) -> cell.removed = cell.count == 0 && cells.remove(key, cell));
        purgeSize = Math.max(MIN_PURGE_SIZE, 2L * cells.size());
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
        Map<K, Cell> empty = new ConcurrentHashMap<>();
        byKey.forEach((key, cell) -> cell.removed = true);
        byKey = empty;
        purgeSize = MIN_PURGE_SIZE;
    }

    long countNonZero() {
        return byKey.values().stream().filter(cell -> cell.count != 0).count();
    }
}
