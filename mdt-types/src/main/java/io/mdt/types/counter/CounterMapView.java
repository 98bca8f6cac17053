package io.mdt.types.counter;

import static io.mdt.types.counter.CounterMapTable.ABSENT;
import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.AbstractView;
import io.mdt.core.internal.Handles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The local view of a counter map. The owner changes its keys in the guard, and mergers exclude it.
 *
 * <p>A private view runs no user code in the guard, where a key that calls back or stalls would hold up mergers. It
 * looks its key up first, then enters, and checks that no key has come or gone meanwhile. If one has, it starts over
 * under the merge lock, which refuses call-backs. A shared view has no reads, and is borrowed for the whole update.
 */
final class CounterMapView<K> extends AbstractView implements CounterMap.View<K> {
    private static final VarHandle VERSION = Handles.field(MethodHandles.lookup(), "version", int.class);

    /** Keys are worth keeping while there are at most this many, plus a few for each pending update. */
    private static final int KEYS_ALWAYS_KEPT = 64;

    private static final int KEYS_KEPT_PER_UPDATE = 4;

    /** A view knows too many keys once it has this many, plus a few for each pending update and each key of the map. */
    private static final int KEYS_NEVER_TOO_MANY = 1024;

    private final CounterMapGlobal<K> global;
    private final CounterMapKeys<K> known = new CounterMapKeys<>();

    /**
     * Tells the owner whether what it looked up outside the guard still holds. It is raised, with release, after
     * whatever can outdate a key's entry in this view, or a count that was read to become its snapshot.
     */
    private volatile int version;

    CounterMapView(CounterMapGlobal<K> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    @Override
    public void weakAdd(K key, long amount) {
        int hash = requireNonNull(key, "key").hashCode();
        checkOpen();
        addToOpenView(key, hash, amount);
    }

    void addToOpenView(K key, int hash, long amount) {
        int seen = version;
        int entry = known.find(key, hash);
        if (entry == ABSENT || !tryEnterGuardAt(seen)) {
            entry = enterGuardWithEntry(key, hash, seen);
        }
        try {
            known.addAt(entry, amount);
        } catch (StackOverflowError lack) {
            leaveGuard();
            throw lack;
        }
        countAndLeaveGuard();
    }

    /** Performs the weak update of a shared view. */
    void addAndLeaveGuard(K key, int hash, long amount) {
        try {
            int entry = known.find(key, hash);
            known.addAt(entry != ABSENT ? entry : known.append(key, hash, 0), amount);
        } catch (Throwable failure) {
            leaveGuard();
            throw failure;
        }
        countAndLeaveGuard();
    }

    @Override
    public long weakCount(K key) {
        int hash = requireNonNull(key, "key").hashCode();
        pullIfStale();
        int seen = version;
        int entry = known.find(key, hash);
        if (entry != ABSENT && tryEnterGuardAt(seen)) {
            try {
                return known.weakCountAt(entry);
            } finally {
                leaveGuard();
            }
        }
        return readUnknown(key, hash, seen);
    }

    /**
     * Does the weak read of a key whose look-up in this view has missed or is outdated. The caller may change its key
     * object after the call, so the snapshot is kept under the global view's equal key, or not at all.
     */
    private long readUnknown(K key, int hash, int seen) {
        global.checkLockNotHeld();
        CounterMapTable<K> merged = global.table();
        int entry = merged.find(key, hash);
        long count = merged.countAt(entry);
        K mapsKey = count == 0 ? null : merged.keyAt(entry);
        if (mapsKey == null && version == seen) {
            return count;
        }
        if (mapsKey == null || tryEnterGuardAndAppend(mapsKey, hash, count, seen) == ABSENT) {
            return readUnderLock(key, hash);
        }
        leaveGuard();
        if (knowsTooManyKeys(unmergedUpdates())) {
            global.lock();
            try {
                forgetIfTooManyKeys();
            } finally {
                global.unlock();
            }
        }
        return count;
    }

    private long readUnderLock(K key, int hash) {
        lockAndExcludeOwner();
        try {
            int entry = known.find(key, hash);
            if (entry != ABSENT) {
                return known.weakCountAt(entry);
            }
            CounterMapTable<K> merged = global.table();
            entry = merged.find(key, hash);
            long count = merged.countAt(entry);
            if (count != 0) {
                append(requireNonNull(merged.keyAt(entry)), hash, count);
            }
            return count;
        } finally {
            admitOwnerAndUnlock();
        }
    }

    /** Enters the guard, unless what the owner has looked up since the version was {@code seen} is outdated. */
    private boolean tryEnterGuardAt(int seen) {
        enterGuard();
        if (version != seen) {
            leaveGuard();
            return false;
        }
        return true;
    }

    /**
     * Enters the guard and returns the key's entry, which it adds if need be. For an update whose look-up has missed or
     * is outdated.
     */
    private int enterGuardWithEntry(K key, int hash, int seen) {
        global.checkLockNotHeld();
        CounterMapTable<K> merged = global.table();
        int entry = tryEnterGuardAndAppend(key, hash, merged.countAt(merged.find(key, hash)), seen);
        if (entry != ABSENT) {
            return entry;
        }
        lockAndExcludeOwner();
        try {
            checkOpen();
            entry = known.find(key, hash);
            entry = entry != ABSENT ? entry : append(key, hash, global.table().countOf(key));
            enterGuardUnderLock();
            return entry;
        } finally {
            admitOwnerAndUnlock();
        }
    }

    /**
     * Enters the guard, adds a key, and returns its entry. If the version is no longer {@code seen}, or adding would
     * run user code, it returns {@code ABSENT} outside the guard, and the caller must use the merge lock.
     */
    private int tryEnterGuardAndAppend(K key, int hash, long snapshot, int seen) {
        if (!tryEnterGuardAt(seen)) {
            return ABSENT;
        }
        int entry = ABSENT;
        try {
            entry = known.isCrowded(hash) ? ABSENT : append(key, hash, snapshot);
            return entry;
        } finally {
            if (entry == ABSENT) {
                leaveGuard();
            }
        }
    }

    private int append(K key, int hash, long snapshot) {
        int entry = known.append(key, hash, snapshot);
        outdateLookUps();
        return entry;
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
        global.lock();
        try {
            forgetAll();
            markNothingPending();
        } finally {
            global.unlock();
        }
    }

    /** Returns a key's pending amount. For the owner, with the merge lock held. */
    long pendingFor(K key) {
        return known.pendingFor(key);
    }

    /**
     * Moves the pending amounts to the global view. The owner is excluded throughout this, as in every merge and pull,
     * so a key that calls back into this view runs into the merge lock, which refuses it.
     */
    @Override
    protected void publishPending() {
        excludeOwner();
        try {
            // A stale view pulls before it reads, and a shared one never reads, so neither loses a snapshot here.
            boolean forget = (isStale() || isShared()) && !isWorthKeeping();
            if (unmergedUpdates() != 0) {
                known.publish(known.findTargets(global), global, !isShared());
                global.purgeIfDue();
            }
            if (forget || knowsTooManyKeys(0)) {
                forgetAll();
            }
        } finally {
            admitOwner();
        }
    }

    @Override
    protected void salvagePending(Throwable failure, Consumer<Throwable> report) {
        excludeOwner();
        try {
            known.publish(known.findTargetsOrReport(global, report), global, false);
            forgetAll();
        } finally {
            admitOwner();
        }
    }

    /**
     * Performs the owner's merge. It works out the new snapshots as the old global counts plus what is pending, so that
     * all user code runs before any change.
     */
    @Override
    protected void publishAndTakeSnapshot() {
        excludeOwner();
        try {
            boolean keep = isWorthKeeping();
            int[] targets = known.findTargets(global);
            if (keep) {
                known.takeSnapshots(known.read(global.table()));
            }
            known.publish(targets, global, keep);
            global.purgeIfDue();
            if (!keep || knowsTooManyKeys(0)) {
                forgetAll();
            }
            outdateLookUps();
        } finally {
            admitOwner();
        }
    }

    @Override
    protected void takeSnapshot() {
        excludeOwner();
        try {
            if (!isWorthKeeping()) {
                known.forgetSettled();
            }
            known.takeSnapshots(known.read(global.table()));
        } finally {
            outdateLookUps();
            admitOwner();
        }
    }

    /**
     * Outdates any look-up that is under way, since a key's own method may have closed the view that is looking it up.
     */
    @Override
    protected void release() {
        outdateLookUps();
    }

    /**
     * Forgets all keys, with any amounts that are pending for them. The merge lock is held, and the owner is excluded
     * or is the caller.
     */
    void forgetAll() {
        known.forgetAll();
        outdateLookUps();
    }

    /**
     * Forgets a key that has been removed from the global view. That cannot be undone, so this never throws, and
     * forgets all keys if one fails. The owner is excluded, and has nothing pending.
     */
    void forget(K key) {
        try {
            known.forget(key);
            outdateLookUps();
        } catch (Throwable brokenKey) {
            forgetAll();
        }
    }

    /**
     * Forgets the keys that have nothing pending, if this view knows too many. That only saves memory, so it never
     * throws. The merge lock is held.
     */
    void forgetIfTooManyKeys() {
        excludeOwner();
        try {
            if (knowsTooManyKeys(unmergedUpdates())) {
                known.forgetSettled();
                outdateLookUps();
            }
        } catch (Throwable brokenKeyOrNoMemory) {
            // The next merge tries again.
        } finally {
            admitOwner();
        }
    }

    private boolean isWorthKeeping() {
        return known.size() <= KEYS_ALWAYS_KEPT + KEYS_KEPT_PER_UPDATE * unmergedUpdates();
    }

    private boolean knowsTooManyKeys(long pendingUpdates) {
        return known.size() > KEYS_NEVER_TOO_MANY + KEYS_KEPT_PER_UPDATE * (pendingUpdates + global.countNonZero());
    }

    private void outdateLookUps() {
        VERSION.setRelease(this, version + 1);
    }

    private void lockAndExcludeOwner() {
        global.lock();
        try {
            excludeOwner();
        } catch (VirtualMachineError lack) {
            global.unlock();
            throw lack;
        }
    }

    private void admitOwnerAndUnlock() {
        admitOwner();
        global.unlock();
    }
}
