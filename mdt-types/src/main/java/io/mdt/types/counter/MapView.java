package io.mdt.types.counter;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.AbstractView;
import io.mdt.types.counter.SlotTable.Chain;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The local view of a counter map: a table with a published total per key.
 *
 * <p>A reset <em>retires</em> the table, so that its keys can go. But an owner that pays no fence may be about to write
 * to it, and no other thread can tell. So merges keep visiting the retired slots until the owner has provably left
 * them: it has merged, or has added to the new table, or the garbage collector has found that nobody holds the old one.
 */
final class MapView<K> extends AbstractView implements CounterMap.View<K> {
    /** A table is kept across merges while it has at most this many keys, plus a few for each update. */
    private static final int KEYS_ALWAYS_KEPT = 64;

    private static final int KEYS_KEPT_PER_UPDATE = 4;

    private final MapGlobal<K> global;

    /** Replaced under the merge lock, and read by the owner without it. */
    private volatile SlotTable<K> table = new SlotTable<>();
    /** Guarded by the merge lock. */
    private @Nullable Retired<K> retired;

    private record Retired<K>(Chain<K> chain, WeakReference<SlotTable<K>> table) {}

    MapView(MapGlobal<K> global, @Nullable Thread thread) {
        super(global, thread);
        this.global = global;
    }

    @Override
    public void weakAdd(K key, long amount) {
        requireNonNull(key, "key");
        checkOpen();
        addToOpenView(key, amount);
    }

    @Override
    public long weakCount(K key) {
        requireNonNull(key, "key");
        pullIfStale();
        obeyPause();
        return slotFor(key, table).weakCount();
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
            table = new SlotTable<>();
            retired = null;
            markNothingPending();
        } finally {
            global.unlock();
        }
    }

    void addToOpenView(K key, long amount) {
        obeyPause();
        SlotTable<K> slots = table;
        try {
            slotFor(key, slots).add(amount);
        } finally {
            // Without it, the collector could find a retired table unreachable before the addition is written.
            Reference.reachabilityFence(slots);
        }
        countUpdate();
    }

    private Slot<K> slotFor(K key, SlotTable<K> slots) {
        Slot<K> slot = slots.find(key);
        return slot != null ? slot : slots.add(key, global.cells.count(key));
    }

    /** For the owner, with the merge lock held. */
    long pendingFor(K key) {
        if (retired != null) {
            // The retired slots cannot be searched. All that they can hold is an update that raced with the reset.
            publishPending();
            retired = null;
        }
        Slot<K> slot = table.find(key);
        return slot == null ? 0 : slot.pending();
    }

    @Override
    protected void publishPending() {
        boolean left = ownerHasLeftRetired();
        if (hasUnmergedUpdates()) {
            publish(false);
        }
        if (left) {
            retired = null;
        }
    }

    @Override
    protected void publishAndTakeSnapshot() {
        SlotTable<K> next = isWorthKeeping() ? table : new SlotTable<>();
        publish(next == table);
        retired = null;
        table = next;
        forEach(next.chain, Slot::takeSnapshot);
    }

    @Override
    protected void takeSnapshot() {
        if (!hasUnmergedUpdates() && table.size() > KEYS_ALWAYS_KEPT) {
            table = new SlotTable<>();
        }
        global.cells.purgeIfDue();
        forEach(table.chain, slot -> slot.findCell(global.cells, true));
        forEach(table.chain, Slot::takeSnapshot);
    }

    /** Lets go of the table. The merge lock is held, and this view has just been merged. */
    void retireTable() {
        SlotTable<K> old = table;
        // If the last one is still there, the owner has used these keys since that merge.
        if (old.chain.newest != null && retired == null) {
            SlotTable<K> fresh = new SlotTable<>();
            retired = belongsToCaller() ? null : new Retired<>(old.chain, new WeakReference<>(old));
            table = fresh;
        }
    }

    /** The merge lock is held. */
    boolean mayUseRetired() {
        return retired != null && !ownerHasLeftRetired();
    }

    /** Drops the retired slots if that is safe, and merges nothing. The merge lock is held. */
    void releaseRetiredIfLeft() {
        Retired<K> old = retired;
        if (old == null || !ownerHasLeftRetired()) {
            return;
        }
        for (Slot<K> slot = old.chain().newest; slot != null; slot = slot.older) {
            if (slot.pending() != 0) {
                // It stays pending like any other update, and the next merge drops the slots.
                return;
            }
        }
        retired = null;
    }

    private boolean ownerHasLeftRetired() {
        return retired != null && (table.chain.newest != null || retired.table().refersTo(null));
    }

    private boolean isWorthKeeping() {
        return table.size() <= KEYS_ALWAYS_KEPT + KEYS_KEPT_PER_UPDATE * updatesSinceMerge();
    }

    /** The owner stays paused throughout, so user code that calls back into this view is refused by the lock. */
    private void publish(boolean findAllCells) {
        try {
            Noted<K> noted = readWhilePaused(this::noteTotals);
            global.cells.purgeIfDue();
            noted.forEach(slot -> slot.findCell(global.cells, findAllCells));
            noted.forEach(Slot::publishNoted);
        } finally {
            admitOwner();
        }
    }

    private Noted<K> noteTotals() {
        Noted<K> noted = new Noted<>(retired == null ? null : retired.chain().newest, table.chain.newest);
        noted.forEach(Slot::noteTotal);
        return noted;
    }

    private static <K> void forEach(Chain<K> chain, Consumer<Slot<K>> action) {
        forEach(chain.newest, action);
    }

    private static <K> void forEach(@Nullable Slot<K> newest, Consumer<Slot<K>> action) {
        for (Slot<K> slot = newest; slot != null; slot = slot.older) {
            action.accept(slot);
        }
    }

    /** The slots that one merge covers, by the newest of each chain. */
    private record Noted<K>(
            @Nullable Slot<K> retired, @Nullable Slot<K> current) {
        void forEach(Consumer<Slot<K>> action) {
            MapView.forEach(retired, action);
            MapView.forEach(current, action);
        }
    }
}
