package io.mdt.types.bag;

import io.mdt.core.internal.Failures;
import io.mdt.core.internal.MergeLock;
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
 * element's {@code equals} inside {@code synchronized}. Elements whose hash code is taken go to {@link HashCollisions}.
 *
 * <p>If an element's code throws, the look-up throws, and the next one starts at that element. A bag cannot remove it,
 * so every element that throws during this second attempt is <em>set aside</em> instead. From then on each
 * look-up compares its argument with those elements by {@code equals}, as a list would, and so still counts exactly.
 */
final class HashIndex {
    private final MergeLock lock = new MergeLock();
    /** For each hash code, the first element that had it. Written under the lock, and read without it. */
    private final Map<Integer, Occurrences> firstByHash = new ConcurrentHashMap<>();
    /** For each hash code, the other elements that have it. Guarded by the lock. */
    private final Map<Integer, HashCollisions> collided = new HashMap<>();
    /** Whether indexing the element at {@link #end} has thrown once already. Guarded by the lock. */
    private boolean nextHasFailed;

    /** The last element that was set aside. Written under the lock before {@link #end} passes it, and read without. */
    private volatile @Nullable SetAside setAside;

    /** The first position that is not indexed. Its volatile write publishes the entries below it. */
    private volatile long end;

    HashIndex(long start) {
        this.end = start;
    }

    /** Indexes the log up to {@code newEnd}. */
    private void extendTo(long newEnd, LongFunction<Object> log) {
        lock.run(() -> {
            boolean settingAside = nextHasFailed;
            for (long position = end; position < newEnd; position++) {
                Object element = log.apply(position);
                Integer hash = null;
                try {
                    hash = element.hashCode();
                    add(element, hash, position);
                } catch (VirtualMachineError error) {
                    throw error;
                } catch (Throwable failure) {
                    if (!settingAside) {
                        nextHasFailed = true;
                        Failures.<RuntimeException>rethrow(Failures.naming(failure, "element", element));
                    }
                    setAside = new SetAside(element, hash, position, setAside);
                }
                nextHasFailed = false;
                end = position + 1;
            }
        });
    }

    /** Counts an element in {@code log}, {@code from} inclusive and {@code to} exclusive, after indexing that far. */
    long count(Object element, LongFunction<Object> log, long from, long to) {
        if (end < to) {
            extendTo(to, log);
        }
        int hash = element.hashCode();
        Occurrences found = firstByHash.get(hash);
        if (found != null && !found.areOf(element)) {
            found = findCollided(element, hash);
        }
        long count = found == null ? 0 : found.countBetween(from, to);
        for (SetAside entry = setAside; entry != null; entry = entry.previous) {
            if (from <= entry.position && entry.position < to && entry.matches(element, hash)) {
                count++;
            }
        }
        return count;
    }

    private @Nullable Occurrences findCollided(Object element, int hash) {
        return lock.call(() -> {
            HashCollisions collisions = collided.get(hash);
            return collisions == null ? null : collisions.find(element);
        });
    }

    private void add(Object element, Integer hash, long position) {
        Occurrences found = firstByHash.get(hash);
        if (found == null) {
            firstByHash.put(hash, new Occurrences(element, position));
        } else if (found.areOf(element)) {
            found.add(position);
        } else {
            collided.computeIfAbsent(hash, absent -> new HashCollisions()).add(element, position);
        }
    }

    /**
     * An element that could not be indexed, in an immutable list.
     *
     * @param hash null if it was {@code hashCode} that threw
     */
    private record SetAside(
            Object element,
            @Nullable Integer hash,
            long position,
            @Nullable SetAside previous) {
        boolean matches(Object other, int otherHash) {
            return (hash == null || hash == otherHash) && (other == element || other.equals(element));
        }
    }
}
