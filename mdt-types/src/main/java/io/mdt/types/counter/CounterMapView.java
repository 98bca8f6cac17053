package io.mdt.types.counter;

import static io.mdt.core.internal.Step.NOTHING;
import static io.mdt.types.counter.CounterMapTable.ABSENT;
import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.Failures;
import io.mdt.core.internal.FlippingView;
import io.mdt.core.internal.Step;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The local view of a counter map.
 *
 * <p>A private view looks its key up outside the guard, where a key that stalls holds up no reader, and one that calls
 * back does no harm. In the guard it checks that what it has found still holds, and looks again if not. A shared
 * view is borrowed for the whole update.
 */
final class CounterMapView<K> extends FlippingView implements CounterMap.View<K> {
    /** Keys are worth keeping while there are at most this many, plus a few for each pending update. */
    private static final int KEYS_ALWAYS_KEPT = 64;

    private static final int KEYS_KEPT_PER_UPDATE = 4;

    /** A view knows too many keys once it has this many, plus a few for each pending update and each key of the map. */
    private static final int KEYS_NEVER_TOO_MANY = 1024;

    private final CounterMapGlobal<K> global;
    private final CounterMapKeys<K> known = new CounterMapKeys<>();

    /** The entry that the owner has just found, on its way into the guard. Only the owner touches it. */
    private long found;

    // A cache line between that and the next object.
    long after1, after2, after3, after4, after5, after6, after7;

    CounterMapView(CounterMapGlobal<K> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    @Override
    public void weakAdd(K key, long amount) {
        add(key, requireNonNull(key, "key").hashCode(), amount);
    }

    /** Performs the weak update of a private view. */
    void add(K key, int hash, long amount) {
        checkOpen();
        global.checkLockNotHeld();
        CounterMapTable<K> table = known.table();
        int size = table.size();
        int entry = table.find(key, hash);
        found = entry;
        if (entry == ABSENT) {
            addUnknown(key, hash, amount, table, size);
        } else if (!global.update(
                this, (view, seen, unused, more) -> view.addToFound(seen, more), table, NOTHING, amount)) {
            global.lookUpAndAdd(this, key, amount);
        }
    }

    private boolean addToFound(CounterMapTable<K> seen, long amount) {
        return seen == known.table() && seen.keyAt((int) found) != null && addAt(beginStep(), (int) found, amount);
    }

    /** Adds to a key that was not among the first {@code size} of the table that the owner has {@code seen}. */
    private void addUnknown(K key, int hash, long amount, CounterMapTable<K> seen, int size) {
        CounterMapTable<K> merged = global.table();
        int mergedEntry = merged.find(key, hash);
        Step.OfAmount<CounterMapView<K>> step = (view, more) -> {
            int parity = beginStep();
            boolean unchanged = seen == known.table() && size == seen.size() && merged == global.table();
            int entry = unchanged ? known.append(key, hash, merged.countAt(mergedEntry)) : entryOf(key, hash);
            return addAt(parity, entry, more);
        };
        global.beforeUserCode(this);
        global.update(this, step, amount);
    }

    /** The step of a weak update that runs its key's methods in the guard. */
    boolean lookUpAndAdd(K key, long amount) {
        return addAt(beginStep(), entryOf(key, key.hashCode()), amount);
    }

    /** Returns a key's entry, which it adds if need be. For the owner, in the guard. */
    private int entryOf(K key, int hash) {
        int entry = known.table().find(key, hash);
        if (entry != ABSENT) {
            return entry;
        }
        CounterMapTable<K> merged = global.table();
        return known.append(key, hash, isShared() ? 0 : merged.countAt(merged.find(key, hash)));
    }

    private boolean addAt(int parity, int entry, long amount) {
        // The key's own methods may have closed the view.
        checkOpen();
        countUpdate();
        known.addPending(parity, entry, amount);
        if (!isShared()) {
            known.table().addAt(entry, amount);
        }
        return true;
    }

    @Override
    public long weakCount(K key) {
        int hash = requireNonNull(key, "key").hashCode();
        global.checkLockNotHeld();
        pullIfStale();
        CounterMapTable<K> table = known.table();
        int entry = table.find(key, hash);
        return entry != ABSENT ? table.countAt(entry) : readUnknown(key, hash);
    }

    /**
     * The caller may change its key object after the call, so the snapshot is kept under the global view's equal key,
     * or not at all.
     */
    private long readUnknown(K key, int hash) {
        CounterMapTable<K> merged = global.table();
        int mergedEntry = merged.find(key, hash);
        K mapsKey = merged.countAt(mergedEntry) == 0 ? null : merged.keyAt(mergedEntry);
        if (mapsKey == null) {
            return 0;
        }
        long[] count = new long[1];
        Step.Of<CounterMapView<K>, K> step = (view, kept) -> {
            beginStep();
            int entry = entryOf(kept, hash);
            count[0] = known.table().countAt(entry);
            return true;
        };
        global.beforeUserCode(this);
        global.update(this, step, mapsKey);
        if (knowsTooManyKeys(unmergedUpdates())) {
            global.runLocked(this::forgetIfTooManyKeys);
        }
        return count[0];
    }

    @Override
    public long strongAdd(K key, long amount) {
        checkOpen();
        return global.add(key, amount);
    }

    @Override
    public long strongCount(K key) {
        checkThread();
        return global.strongCount(key, this);
    }

    @Override
    public void discard() {
        checkOpen();
        global.runLocked(() -> {
            known.forgetAll();
            markNothingPending();
        });
    }

    /** Returns a key's pending amount. For the owner, with the merge lock held. */
    long pendingFor(K key) {
        return known.pendingAt(known.table().find(key, key.hashCode()));
    }

    @Override
    protected void publish(int parity) {
        Throwable failures = known.publish(parity, global, isOwnerless());
        if (failures != null) {
            // A later update by an equal key must not find the one that has failed.
            tryToForget(CounterMapKeys::forgetSettled);
            Failures.<RuntimeException>rethrow(failures);
        }
    }

    @Override
    protected void afterPublishing() {
        global.purgeIfDue();
        // A stale view pulls before it reads, and a shared one never reads, so neither loses a snapshot here.
        if (((isStale() || isShared()) && !isWorthKeeping()) || knowsTooManyKeys(0)) {
            tryToForget(CounterMapKeys::forgetSettled);
        }
    }

    /** Publishing changes no weak count, so the pull can come first, and run the user code before anything changes. */
    @Override
    protected void publishAndTakeSnapshot() {
        takeSnapshot();
        publishPending();
    }

    @Override
    protected void takeSnapshot() {
        if (!isWorthKeeping()) {
            known.forgetSettled();
        }
        known.takeSnapshots(global.table());
    }

    /**
     * Has this view {@code forget} counts that have been taken out of the global view. If it cannot just now, its next
     * weak read pulls instead, and a later merge or reset lets go of the keys. The merge lock is held.
     */
    void forgetSnapshots(Consumer<CounterMapKeys<K>> forget) {
        if (!tryToForget(forget)) {
            markStale();
        }
    }

    /** The merge lock is held. */
    void forgetIfTooManyKeys() {
        if (knowsTooManyKeys(unmergedUpdates())) {
            tryToForget(CounterMapKeys::forgetSettled);
        }
    }

    /** It follows a change that cannot be undone, so it never throws. Nor does it wait for a stalled owner. */
    private boolean tryToForget(Consumer<CounterMapKeys<K>> forget) {
        try {
            return global.runExcluding(this, /* patiently= */ false, () -> forget.accept(known));
        } catch (Throwable brokenKeyOrNoMemory) {
            return false;
        }
    }

    private boolean isWorthKeeping() {
        return known.table().size() <= KEYS_ALWAYS_KEPT + KEYS_KEPT_PER_UPDATE * unmergedUpdates();
    }

    private boolean knowsTooManyKeys(long pendingUpdates) {
        return known.table().size()
                > KEYS_NEVER_TOO_MANY + KEYS_KEPT_PER_UPDATE * (pendingUpdates + global.countNonZero());
    }
}
