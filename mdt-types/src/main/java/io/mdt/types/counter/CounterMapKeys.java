package io.mdt.types.counter;

import static io.mdt.types.counter.CounterMapTable.ABSENT;
import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.Failures;
import org.jspecify.annotations.Nullable;

/**
 * The keys that a view of a counter map knows, each with its weak count and its pending amounts. A key's <em>entry</em>
 * is its index in the {@link CounterMapTable}.
 *
 * <p>The owner adds keys and amounts in the guard, while a merger may {@link #publish} the other parity. All else that
 * changes something needs the merge lock, with the owner outside the guard. User code and allocation come first in each
 * method, so one that throws has changed nothing.
 */
final class CounterMapKeys<K> {
    /** The keys, with their weak counts if the view has reads. Volatile, since the owner reads it outside the guard. */
    private volatile CounterMapTable<K> table = CounterMapTable.empty();

    private CounterMapAmounts even = new CounterMapAmounts();
    private CounterMapAmounts odd = new CounterMapAmounts();

    CounterMapTable<K> table() {
        return table;
    }

    /** Returns zero for {@code ABSENT}. */
    long pendingAt(int entry) {
        return entry == ABSENT ? 0 : even.at(entry) + odd.at(entry);
    }

    void addPending(int parity, int entry, long amount) {
        amounts(parity).add(entry, amount, table.capacity());
    }

    /** Adds a key that has no entry, with its snapshot, and returns its new one. */
    int append(K key, int hash, long snapshot) {
        CounterMapTable<K> roomy = table.withRoom();
        if (roomy != table) {
            table = roomy;
        }
        return roomy.append(key, hash, snapshot);
    }

    /**
     * Moves one parity's amounts to the global view, and changes no weak count. If {@code lenient}, it drops those
     * whose keys throw, and returns their failures.
     */
    @Nullable
    Throwable publish(int parity, CounterMapGlobal<K> global, boolean lenient) {
        CounterMapTable<K> keys = table;
        int[] entries = amounts(parity).entries();
        int[] targets = new int[entries.length];
        Throwable failures = null;
        for (int index = 0; index < entries.length; index++) {
            K key = requireNonNull(keys.keyAt(entries[index]));
            try {
                targets[index] = global.findOrAppend(key);
            } catch (Throwable failure) {
                Failures.naming(failure, "key", key);
                if (!lenient || failure instanceof VirtualMachineError) {
                    throw failure;
                }
                failures = Failures.combine(failures, failure);
                targets[index] = ABSENT;
            }
        }
        amounts(parity).moveTo(global, entries, targets);
        return failures;
    }

    /** Makes each weak count what {@code global} holds, plus what is pending. */
    void takeSnapshots(CounterMapTable<K> global) {
        CounterMapTable<K> keys = table;
        long[] counts = new long[keys.size()];
        for (int entry = 0; entry < counts.length; entry++) {
            K key = keys.keyAt(entry);
            long pending = pendingAt(entry);
            try {
                // A key with an amount pending is sought as its merge will seek it.
                int hash = key == null || pending == 0 ? keys.hashAt(entry) : key.hashCode();
                counts[entry] = key == null ? 0 : global.countAt(global.find(key, hash)) + pending;
            } catch (Throwable failure) {
                Failures.naming(failure, "key", requireNonNull(key));
                throw failure;
            }
        }
        for (int entry = 0; entry < counts.length; entry++) {
            keys.setAt(entry, counts[entry]);
        }
    }

    /** Forgets the keys that have nothing pending, in time that follows the others. */
    void forgetSettled() {
        CounterMapKeys<K> kept = new CounterMapKeys<>();
        for (int parity = 0; parity < 2; parity++) {
            for (int entry : amounts(parity).entries()) {
                if (parity == 0 || even.at(entry) == 0) {
                    int copy =
                            kept.append(requireNonNull(table.keyAt(entry)), table.hashAt(entry), table.countAt(entry));
                    kept.addPending(0, copy, even.at(entry));
                    kept.addPending(1, copy, odd.at(entry));
                }
            }
        }
        become(kept);
    }

    /** Forgets the snapshot of a key, and the key itself unless it has an amount pending. */
    void forget(K key) {
        int entry = table.find(key, key.hashCode());
        if (entry == ABSENT) {
            return;
        }
        if (even.at(entry) != 0 || odd.at(entry) != 0) {
            table.setAt(entry, pendingAt(entry));
            return;
        }
        table.remove(entry);
        if (table.hasOnlyRemovedEntries()) {
            forgetAll();
        }
    }

    /** Forgets all keys, and drops their pending amounts too. */
    void forgetAll() {
        become(new CounterMapKeys<>());
    }

    private void become(CounterMapKeys<K> other) {
        even = other.even;
        odd = other.odd;
        table = other.table;
    }

    private CounterMapAmounts amounts(int parity) {
        return parity == 0 ? even : odd;
    }
}
