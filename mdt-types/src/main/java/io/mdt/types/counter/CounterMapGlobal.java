package io.mdt.types.counter;

import static io.mdt.types.counter.CounterMapTable.ABSENT;
import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.GlobalView;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The global view of a counter map. It is changed under the merge lock, and weak reads look into it without.
 *
 * <p>An exact read pauses all owners before it merges the first view. Every update runs in its view's guard, so the
 * read holds all that were made up to one instant, and no view has anything pending when a reset makes it forget its
 * keys.
 */
final class CounterMapGlobal<K> extends GlobalView<CounterMapView<K>> {
    private static final int ZEROS_ALWAYS_KEPT = 1024;

    /** The merged counts. Replaced under the merge lock, and the volatile write publishes the new table. */
    private volatile CounterMapTable<K> table = CounterMapTable.empty();

    /**
     * How many keys are not at zero. Written under the merge lock, and read without it only where being behind does no
     * harm.
     */
    private int nonZero;

    /** By how many the entries at zero may outnumber the others before a purge. Guarded by the merge lock. */
    private long spareZeros = ZEROS_ALWAYS_KEPT;

    CounterMapGlobal(MergePolicy policy) {
        super(policy);
    }

    CounterMapTable<K> table() {
        return table;
    }

    int countNonZero() {
        return nonZero;
    }

    long add(K key, long amount) {
        requireNonNull(key, "key");
        lock();
        try {
            long count = addAt(findOrAppend(key), amount);
            purgeIfDue();
            return count;
        } finally {
            unlock();
        }
    }

    /**
     * Returns a key's merged count, plus what is pending in {@code view} if there is one. The merge lock makes a merge
     * appear whole across keys, and keeps pending updates from being counted twice.
     */
    long strongCount(K key, @Nullable CounterMapView<K> view) {
        requireNonNull(key, "key");
        lock();
        try {
            return table.countOf(key) + (view == null ? 0 : view.pendingFor(key));
        } finally {
            unlock();
        }
    }

    long count(K key) {
        return readExactly(() -> table.countOf(key));
    }

    /**
     * Removes a key from the map and its views, and returns its exact count. All that can fail, boxing included, comes
     * before the count is taken out.
     */
    long remove(K key) {
        return readExactly(() -> {
            int entry = table.find(key, key.hashCode());
            Long count = table.countAt(entry);
            Consumer<CounterMapView<K>> forgetKey = view -> view.forget(key);
            if (entry != ABSENT) {
                table.remove(entry);
                nonZero -= count != 0 ? 1 : 0;
            }
            if (table.hasOnlyRemovedEntries()) {
                replaceTable(CounterMapTable.empty());
            }
            forEachView(forgetKey);
            purgeIfDue();
            return count;
        });
    }

    Map<K, Long> snapshot() {
        return readExactly(() -> CounterMapSnapshot.of(table));
    }

    /**
     * Returns the exact counts, and empties the map and its views. All that can fail comes before the counts are
     * cleared.
     */
    Map<K, Long> snapshotThenReset() {
        return readExactly(() -> {
            Map<K, Long> counts = CounterMapSnapshot.of(table);
            Consumer<CounterMapView<K>> forgetAll = CounterMapView::forgetAll;
            replaceTable(CounterMapTable.empty());
            forEachView(forgetAll);
            return counts;
        });
    }

    private <T> T readExactly(Supplier<T> read) {
        lock();
        pauseOwners();
        try {
            mergeAllLocked();
            return read.get();
        } finally {
            resumeOwners();
            unlock();
        }
    }

    /**
     * Returns a key's entry in the table, which it adds if need be. A new entry is at zero, so no read can tell it from
     * none. The merge lock is held.
     */
    int findOrAppend(K key) {
        int hash = key.hashCode();
        int entry = table.find(key, hash);
        if (entry != ABSENT) {
            return entry;
        }
        CounterMapTable<K> roomy = table.withRoom();
        if (roomy != table) {
            table = roomy;
        }
        return roomy.append(key, hash);
    }

    /** Returns the new count. The merge lock is held. */
    long addAt(int entry, long amount) {
        long before = table.addAt(entry, amount);
        long after = before + amount;
        if ((before == 0) != (after == 0)) {
            nonZero += before == 0 ? 1 : -1;
        }
        return after;
    }

    /**
     * Drops the entries at zero if they outnumber the others by more than {@link #spareZeros}. It follows a change that
     * has been made, so it never throws. The merge lock is held.
     */
    void purgeIfDue() {
        int zeros = table.size() - nonZero;
        if (zeros <= nonZero + spareZeros) {
            return;
        }
        try {
            replaceTable(table.copyNonZero());
            forEachView(CounterMapView::forgetIfTooManyKeys);
        } catch (Throwable brokenKeyOrNoMemory) {
            // A merged key must not fail somebody else's merge.
            spareZeros = 2L * zeros;
        }
    }

    private void replaceTable(CounterMapTable<K> withoutZeros) {
        table = withoutZeros;
        nonZero = withoutZeros.size();
        spareZeros = ZEROS_ALWAYS_KEPT;
    }

    @Override
    protected void checkNotReentered() {
        checkNotBorrowing();
    }

    @Override
    protected CounterMapView<K> createView(@Nullable Thread thread) {
        return new CounterMapView<>(this, thread);
    }
}
