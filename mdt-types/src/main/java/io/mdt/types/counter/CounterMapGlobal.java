package io.mdt.types.counter;

import static io.mdt.core.internal.Step.NOTHING;
import static io.mdt.types.counter.CounterMapTable.ABSENT;
import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.FlippingGlobal;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The global view of a counter map. It is changed under the merge lock, and weak reads look into it without. */
final class CounterMapGlobal<K> extends FlippingGlobal<CounterMapView<K>> {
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
        super(policy, Trait.RUNS_USER_CODE);
    }

    CounterMapTable<K> table() {
        return table;
    }

    int countNonZero() {
        return nonZero;
    }

    /** Performs a weak update that looks its key up in the guard of a view, or of a shared one if that is null. */
    void lookUpAndAdd(@Nullable CounterMapView<K> view, K key, long amount) {
        beforeUserCode(view);
        update(view, (own, sought, unused, more) -> own.lookUpAndAdd(sought, more), key, NOTHING, amount);
    }

    long add(K key, long amount) {
        requireNonNull(key, "key");
        return callLocked(() -> {
            int entry = findOrAppend(key);
            // Boxing can fail, so it comes before the change.
            Long count = table.countAt(entry) + amount;
            addAt(entry, amount);
            purgeIfDue();
            return count;
        });
    }

    /**
     * Returns a key's merged count, plus what is pending in {@code view} if there is one. The merge lock makes a merge
     * appear whole across keys, and keeps pending updates from being counted twice.
     */
    long strongCount(K key, @Nullable CounterMapView<K> view) {
        requireNonNull(key, "key");
        return callLocked(() -> table.countOf(key) + (view == null ? 0 : view.pendingFor(key)));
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
            Consumer<CounterMapView<K>> forgetKey = forgetting(known -> known.forget(key));
            if (entry != ABSENT) {
                table.remove(entry);
                nonZero -= count != 0 ? 1 : 0;
            }
            if (table.hasOnlyRemovedEntries()) {
                replaceTable(CounterMapTable.empty());
            }
            forEach(forgetKey);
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
            Consumer<CounterMapView<K>> forgetAll = forgetting(known -> {
                known.forgetSettled();
                known.takeSnapshots(table);
            });
            replaceTable(CounterMapTable.empty());
            forEach(forgetAll);
            return counts;
        });
    }

    private static <K> Consumer<CounterMapView<K>> forgetting(Consumer<CounterMapKeys<K>> forget) {
        return view -> view.forgetSnapshots(forget);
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
        return roomy.append(key, hash, 0);
    }

    /** The merge lock is held. */
    void addAt(int entry, long amount) {
        long before = table.addAt(entry, amount);
        long after = before + amount;
        if ((before == 0) != (after == 0)) {
            nonZero += before == 0 ? 1 : -1;
        }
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
            forEach(CounterMapView::forgetIfTooManyKeys);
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
    protected CounterMapView<K> createView(@Nullable Thread thread) {
        return new CounterMapView<>(this, thread);
    }
}
