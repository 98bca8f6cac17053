package io.mdt.types.bag;

import io.mdt.core.internal.MergeLock;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Knows at which positions of a log each element occurs, so that one index answers for every snapshot of the log.
 *
 * <p>Look-ups extend it, one at a time, under a lock that is not the merge lock. A look-up that finds it long enough
 * takes that lock only if hash codes collide. The concurrent map is keyed by hash code, because it would call an
 * element's {@code equals} inside {@code synchronized}. Elements whose hash code is taken go to a plain map, which sorts
 * them if they are comparable.
 */
final class HashIndex {
    private final MergeLock lock = new MergeLock();
    /** For each hash code, the first element that had it. Written under the lock, and read without it. */
    private final Map<Integer, Occurrences> firstByHash = new ConcurrentHashMap<>();
    /** All other elements. Guarded by the lock. */
    private Map<Object, Occurrences> collided = new HashMap<>();
    /** Whether user code threw while that map was changing, which can leave half a search tree. Guarded by the lock. */
    private boolean collidedIsDamaged;

    /** The first position that is not indexed. Its volatile write publishes the entries below it. */
    private volatile long end;

    HashIndex(long start) {
        this.end = start;
    }

    boolean covers(long position) {
        return position <= end;
    }

    /** Indexes the log up to {@code newEnd}. If an element's code throws, the next call starts at that element. */
    void extendTo(long newEnd, LongFunction<Object> log) {
        lock.lock();
        try {
            for (long position = end; position < newEnd; position++) {
                add(log.apply(position), position);
                end = position + 1;
            }
        } finally {
            lock.unlock();
        }
    }

    /** Counts an element among covered positions, {@code from} inclusive and {@code to} exclusive. */
    long count(Object element, long from, long to) {
        Occurrences found = firstByHash.get(element.hashCode());
        if (found != null && !found.areOf(element)) {
            found = findCollided(element);
        }
        return found == null ? 0 : found.countBelow(to) - found.countBelow(from);
    }

    private @Nullable Occurrences findCollided(Object element) {
        lock.lock();
        try {
            return soundCollided().get(element);
        } finally {
            lock.unlock();
        }
    }

    private void add(Object element, long position) {
        Integer hash = element.hashCode();
        Occurrences found = firstByHash.get(hash);
        if (found == null) {
            firstByHash.put(hash, new Occurrences(element, position));
        } else if (found.areOf(element)) {
            found.add(position);
        } else {
            Map<Object, Occurrences> map = soundCollided();
            collidedIsDamaged = true;
            map.computeIfAbsent(element, absent -> new Occurrences(absent, position))
                    .add(position);
            collidedIsDamaged = false;
        }
    }

    /** A damaged map still iterates over all its entries, so a copy of it is whole. */
    private Map<Object, Occurrences> soundCollided() {
        if (collidedIsDamaged) {
            collided = new HashMap<>(collided);
            collidedIsDamaged = false;
        }
        return collided;
    }

    /** The positions of equal elements, ascending. Written under the index's lock, and read without it. */
    private static final class Occurrences {
        private final Object element;

        /** Volatile, or a reader could see a grown array without its contents. */
        private volatile long[] positions;
        /** Written after the positions that it counts, and read before them. */
        private volatile int count = 1;

        Occurrences(Object element, long position) {
            this.element = element;
            this.positions = new long[] {position};
        }

        boolean areOf(Object other) {
            return other == element || other.equals(element);
        }

        /** Ignores the last position if it comes again, as it does after a map ran out of memory halfway. */
        void add(long position) {
            int known = count;
            if (positions[known - 1] == position) {
                return;
            }
            if (known == positions.length) {
                positions = Arrays.copyOf(positions, 2 * known);
            }
            positions[known] = position;
            count = known + 1;
        }

        int countBelow(long position) {
            int known = count;
            int found = Arrays.binarySearch(positions, 0, known, position);
            return found >= 0 ? found : -found - 1;
        }
    }
}
