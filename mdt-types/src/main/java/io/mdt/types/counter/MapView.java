package io.mdt.types.counter;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.AbstractView;
import io.mdt.core.internal.Failures;
import io.mdt.types.counter.Cells.Cell;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The local view of a counter map: a chain of slots with a published total per key, and a table to find them in.
 *
 * <p>A view forgets keys by <em>renewing</em> both, with only the slots that have something pending. Another thread
 * cannot simply do that: an owner that pays no fence may be about to write to a slot, and nobody can tell. So it
 * <em>retires</em> the table, and merges go on visiting the chain. The owner renews them at its next use. If it stays
 * idle, another thread does, once the garbage collector has proved that the owner does not hold the table.
 */
final class MapView<K> extends AbstractView implements CounterMap.View<K> {
    /** A table is worth keeping while it has at most this many keys, plus a few for each pending update. */
    private static final int KEYS_ALWAYS_KEPT = 64;

    private static final int KEYS_KEPT_PER_UPDATE = 4;

    /** A view knows too many keys once it has this many, plus a few for each pending update and each key of the map. */
    private static final int KEYS_NEVER_TOO_MANY = 1024;

    private final MapGlobal<K> global;

    /** Written under the merge lock, before the table and never while the owner holds one, so plain reads do. */
    private Chain<K> chain;
    /** Null while it is retired. Written under the merge lock, and read by the owner without it. */
    private volatile @Nullable SlotTable<K> table;
    /** The table while it is retired. Guarded by the merge lock. */
    private @Nullable WeakReference<SlotTable<K>> retired;

    MapView(MapGlobal<K> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
        install(new SlotTable<>(new Chain<>()));
    }

    @Override
    public void weakAdd(K key, long amount) {
        int hash = requireNonNull(key, "key").hashCode();
        checkOpen();
        addToOpenView(key, hash, amount);
    }

    /** The caller runs {@code hashCode} first, so for a key that is found at once no user code is left to run. */
    void addToOpenView(K key, int hash, long amount) {
        SlotTable<K> slots = awaitTable();
        try {
            if (!slots.tryAddToSame(key, hash, amount)) {
                searchAndAdd(key, hash, amount, slots);
            }
        } finally {
            // Without it, the collector could find a retired table unreachable before the addition is written.
            Reference.reachabilityFence(slots);
        }
        countUpdate();
    }

    private void searchAndAdd(K key, int hash, long amount, SlotTable<K> slots) {
        Slot<K> slot = slotFor(key, hash, slots);
        // A key that called back may have renewed or closed this view, and then no merge would visit the slot.
        if (slots.chain != chain) {
            throw Failures.reentry();
        }
        checkOpen();
        chain.places.add(slot, amount);
    }

    @Override
    public long weakCount(K key) {
        int hash = requireNonNull(key, "key").hashCode();
        pullIfStale();
        SlotTable<K> slots = awaitTable();
        int before = slots.changes();
        Slot<K> slot = slots.find(key, hash);
        return slot != null ? slots.chain.weakCount(slot) : readUnknown(key, hash, slots, before);
    }

    /** The caller may change its key after the call, so the snapshot is kept under the map's own, or not at all. */
    private long readUnknown(K key, int hash, SlotTable<K> slots, int formerChanges) {
        Cell<K> cell = findCell(key, slots, formerChanges);
        long count = Cell.countOf(cell);
        if (cell != null && count != 0) {
            slots.addSlot(cell.key, hash, count);
            if (knowsTooManyKeys(unmergedUpdates())) {
                forgetKeys();
            }
        }
        return count;
    }

    private void forgetKeys() {
        global.lock();
        try {
            renewTable();
        } finally {
            global.unlock();
        }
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
            install(new SlotTable<>(new Chain<>()));
            markNothingPending();
        } finally {
            global.unlock();
        }
    }

    /** For the owner, with the merge lock held. */
    long pendingFor(K key) {
        Slot<K> slot = tableOrRenewed().find(key, key.hashCode());
        return slot == null ? 0 : chain.pending(slot);
    }

    private Slot<K> slotFor(K key, int hash, SlotTable<K> slots) {
        int before = slots.changes();
        Slot<K> slot = slots.find(key, hash);
        return slot != null ? slot : slots.addSlot(key, hash, Cell.countOf(findCell(key, slots, before)));
    }

    /** Looks in the global view for a key that a search of {@code slots} has missed. */
    private @Nullable Cell<K> findCell(K key, SlotTable<K> slots, int formerChanges) {
        global.checkLockNotHeld();
        Cell<K> cell = global.cells.find(key);
        slots.checkUnchangedSince(formerChanges);
        return cell;
    }

    /** The owner is paused throughout merges and pulls, so a key that calls back into this view meets the lock. */
    @Override
    protected void publishPending() {
        renewTableIfCollected();
        // An owner that only updates never pulls by the clock. It will before it reads, so it loses no snapshot here.
        if (isStale() && !isWorthKeeping()) {
            tryToForgetKeys(false);
        }
        if (unmergedUpdates() != 0) {
            try {
                readWhilePaused(chain::noteTotals).publishNoted(global.cells);
            } finally {
                admitOwner();
            }
            global.purgeIfDue();
        }
        if (knowsTooManyKeys(0)) {
            tryToForgetKeys(false);
        }
    }

    @Override
    protected void salvagePending(Throwable failure, Consumer<Throwable> report) {
        chain.noteTotals().salvageNoted(global.cells, report);
    }

    @Override
    protected void publishAndTakeSnapshot() {
        SlotTable<K> next = isWorthKeeping() ? tableOrRenewed() : new SlotTable<>(new Chain<>());
        excludeOwner();
        try {
            chain.publishAndTakeSnapshots(global.cells);
            install(next);
            if (knowsTooManyKeys(0)) {
                tryToForgetKeys(true);
            }
            global.purgeIfDue();
        } finally {
            admitOwner();
        }
    }

    @Override
    protected void takeSnapshot() {
        if (hasRetiredTable() || !isWorthKeeping()) {
            renewTable();
        }
        excludeOwner();
        try {
            chain.takeSnapshots(global.cells);
        } finally {
            admitOwner();
        }
    }

    private boolean isWorthKeeping() {
        return chain.size() <= KEYS_ALWAYS_KEPT + KEYS_KEPT_PER_UPDATE * unmergedUpdates();
    }

    private boolean knowsTooManyKeys(long pendingUpdates) {
        return chain.size()
                > KEYS_NEVER_TOO_MANY + KEYS_KEPT_PER_UPDATE * (pendingUpdates + global.cells.countNonZero());
    }

    /** Follows a purge of the global view. The merge lock is held. */
    void forgetIfTooManyKeys() {
        if (knowsTooManyKeys(unmergedUpdates())) {
            tryToForgetKeys(false);
        }
    }

    /** It only saves memory, so a lack of that, or of threads for the timer, must not fail a merge. */
    private void tryToForgetKeys(boolean asOwner) {
        try {
            if (asOwner) {
                renewTable();
            } else {
                retireTable();
            }
        } catch (VirtualMachineError lack) {
            // The next merge tries again.
        }
    }

    /** Makes this view forget the keys with nothing pending, even one that it is just adding. The merge lock is held. */
    void retireTable() {
        if (belongsToCaller()) {
            renewTable();
        } else if (!hasRetiredTable()) {
            global.startChecking();
            retired = new WeakReference<>(table);
            table = null;
        }
    }

    /** The merge lock is held. */
    boolean hasRetiredTable() {
        return retired != null;
    }

    /** The merge lock is held. */
    void renewTableIfCollected() {
        if (retired != null && retired.refersTo(null)) {
            renewTable();
        }
    }

    /** Starts every weak operation. */
    private SlotTable<K> awaitTable() {
        obeyPause();
        SlotTable<K> slots = table;
        if (slots != null) {
            return slots;
        }
        global.lock();
        try {
            return tableOrRenewed();
        } finally {
            global.unlock();
        }
    }

    private SlotTable<K> tableOrRenewed() {
        SlotTable<K> slots = table;
        return slots != null ? slots : renewTable();
    }

    private SlotTable<K> renewTable() {
        SlotTable<K> renewed = new SlotTable<>(chain.copyPending());
        install(renewed);
        return renewed;
    }

    private void install(SlotTable<K> slots) {
        chain = slots.chain;
        retired = null;
        table = slots;
    }
}
