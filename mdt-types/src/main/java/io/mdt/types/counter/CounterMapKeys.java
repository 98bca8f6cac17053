package io.mdt.types.counter;

import static io.mdt.types.counter.CounterMapTable.ABSENT;
import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.Failures;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * The keys that a view of a counter map knows, each with its snapshot and its pending amount. A key's <em>entry</em> is
 * its index in the {@link CounterMapTable}, and in the arrays here. {@link CounterMapView} decides which thread may use
 * this object when. Each method either changes nothing or does all of its work, since user code and allocation come
 * first.
 */
final class CounterMapKeys<K> {
    private static final long[] NO_SNAPSHOTS = {};
    private static final int[] NO_ENTRIES = {};
    private static final boolean[] NO_FLAGS = {};

    /** The pending amounts. It is volatile for the owner, which looks keys up while mergers may replace it. */
    private volatile CounterMapTable<K> pending = CounterMapTable.empty();

    /** Each entry's snapshot. The array may be shorter than the table, and the entries beyond it are at zero. */
    private long[] snapshots = NO_SNAPSHOTS;

    /**
     * Lists at least the entries with an amount pending, so that a merge need not visit the others. It has room for
     * every entry of the table.
     */
    private int[] touched = NO_ENTRIES;

    private int touchedCount;

    /** For each entry, whether it is in {@link #touched}. */
    private boolean[] listed = NO_FLAGS;

    int size() {
        return pending.size();
    }

    int find(K key, int hash) {
        return pending.find(key, hash);
    }

    boolean isCrowded(int hash) {
        return pending.isCrowded(hash);
    }

    long pendingFor(K key) {
        return pending.countOf(key);
    }

    long weakCountAt(int entry) {
        return snapshotAt(entry) + pending.countAt(entry);
    }

    void addAt(int entry, long amount) {
        if (pending.addAt(entry, amount) == 0 && !listed[entry]) {
            listed[entry] = true;
            touched[touchedCount++] = entry;
        }
    }

    /**
     * Adds a key that has no entry, and returns its new one. It runs user code only if the hash code
     * {@link #isCrowded}.
     */
    int append(K key, int hash, long snapshot) {
        CounterMapTable<K> table = pending.withRoom();
        if (table != pending) {
            touched = Arrays.copyOf(touched, table.capacity());
            listed = Arrays.copyOf(listed, table.capacity());
            pending = table;
        }
        if (snapshot != 0) {
            makeRoomForSnapshots();
        }
        int entry = table.append(key, hash);
        if (snapshot != 0) {
            snapshots[entry] = snapshot;
        }
        return entry;
    }

    /**
     * Returns, for {@link #publish}, the entry in the global view of each key in {@link #touched}, or {@code ABSENT} if
     * it has no amount pending. It adds the entries that are missing there.
     */
    int[] findTargets(CounterMapGlobal<K> global) {
        int[] targets = new int[touchedCount];
        for (int index = 0; index < targets.length; index++) {
            targets[index] = findTarget(touched[index], global);
        }
        return targets;
    }

    /** Does {@link #findTargets}, but reports each key on which that would throw, and drops its amount. */
    int[] findTargetsOrReport(CounterMapGlobal<K> global, Consumer<Throwable> report) {
        int[] targets = new int[touchedCount];
        for (int index = 0; index < targets.length; index++) {
            int entry = touched[index];
            try {
                targets[index] = findTarget(entry, global);
            } catch (VirtualMachineError lack) {
                throw lack;
            } catch (Throwable failure) {
                report.accept(failure);
                pending.addAt(entry, -pending.countAt(entry));
                targets[index] = ABSENT;
            }
        }
        return targets;
    }

    private int findTarget(int entry, CounterMapGlobal<K> global) {
        if (pending.countAt(entry) == 0) {
            return ABSENT;
        }
        K key = requireNonNull(pending.keyAt(entry));
        try {
            return global.findOrAppend(key);
        } catch (Throwable failure) {
            Failures.naming(failure, "key", key);
            throw failure;
        }
    }

    /** Moves the pending amounts to the global view, and also into the snapshots if weak counts are to stay. */
    void publish(int[] targets, CounterMapGlobal<K> global, boolean keepWeakCounts) {
        if (keepWeakCounts) {
            makeRoomForSnapshots();
        }
        CounterMapTable<K> table = pending;
        for (int index = 0; index < targets.length; index++) {
            int entry = touched[index];
            int target = targets[index];
            listed[entry] = false;
            if (target != ABSENT) {
                long amount = table.countAt(entry);
                global.addAt(target, amount);
                table.addAt(entry, -amount);
                if (keepWeakCounts) {
                    snapshots[entry] += amount;
                }
            }
        }
        touchedCount = 0;
    }

    /** Returns what {@code global} holds for each entry, for {@link #takeSnapshots}. */
    long[] read(CounterMapTable<K> global) {
        CounterMapTable<K> table = pending;
        long[] counts = new long[table.capacity()];
        for (int entry = 0; entry < table.size(); entry++) {
            K key = table.keyAt(entry);
            if (key == null) {
                continue;
            }
            try {
                // A key with an amount pending is sought as its merge will seek it.
                int hash = table.countAt(entry) == 0 ? table.hashAt(entry) : key.hashCode();
                counts[entry] = global.countAt(global.find(key, hash));
            } catch (Throwable failure) {
                Failures.naming(failure, "key", key);
                throw failure;
            }
        }
        return counts;
    }

    void takeSnapshots(long[] counts) {
        snapshots = counts;
    }

    /** Forgets the keys that have nothing pending. */
    void forgetSettled() {
        CounterMapTable<K> kept = pending.copyNonZero();
        long[] keptSnapshots = new long[kept.size()];
        int[] all = new int[kept.size()];
        boolean[] allListed = new boolean[kept.size()];
        for (int entry = 0, next = 0; next < all.length; entry++) {
            if (pending.countAt(entry) != 0) {
                keptSnapshots[next] = snapshotAt(entry);
                allListed[next] = true;
                all[next] = next;
                next++;
            }
        }
        snapshots = keptSnapshots;
        touched = all;
        touchedCount = all.length;
        listed = allListed;
        pending = kept;
    }

    void forget(K key) {
        int entry = find(key, key.hashCode());
        if (entry != ABSENT) {
            pending.remove(entry);
        }
        if (pending.hasOnlyRemovedEntries()) {
            forgetAll();
        }
    }

    /** Forgets all keys, and drops their pending amounts too. It allocates nothing. */
    void forgetAll() {
        snapshots = NO_SNAPSHOTS;
        touched = NO_ENTRIES;
        touchedCount = 0;
        listed = NO_FLAGS;
        pending = CounterMapTable.empty();
    }

    private long snapshotAt(int entry) {
        return entry < snapshots.length ? snapshots[entry] : 0;
    }

    private void makeRoomForSnapshots() {
        if (snapshots.length < pending.capacity()) {
            snapshots = Arrays.copyOf(snapshots, pending.capacity());
        }
    }
}
