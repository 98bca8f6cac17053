package io.mdt.types.counter;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.Handles;
import io.mdt.types.counter.Cells.Cell;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** What a view of a counter map knows of one key: the state of a counter's view, in small. */
final class Slot<K> {
    private static final VarHandle TOTAL = Handles.field(MethodHandles.lookup(), "total", long.class);

    /** How many slots its chain got before this one. */
    final int index;
    /** The weak count less the total. Once the slot is in a chain, only the owner writes it, under the merge lock. */
    private long base;
    /** The part of the total that is in the global view. Guarded by the merge lock. */
    private long merged;
    /** The total that the current merge is going to publish. Guarded by the merge lock. */
    private long noted;

    // An update reads these three. In this order HotSpot puts them side by side, and so mostly in one cache line.
    /** All that the view ever added to the key. Its owner writes it with release; mergers read with acquire. */
    private long total;

    final int hash;
    final K key;

    /** The slot that its chain got before this one. */
    final @Nullable Slot<K> older;
    /** Guarded by the merge lock. */
    private @Nullable Cell cell;

    Slot(K key, int hash, long snapshot, @Nullable Slot<K> older) {
        this.key = key;
        this.hash = hash;
        this.base = snapshot;
        this.older = older;
        this.index = older == null ? 0 : older.index + 1;
    }

    /** For the owner. */
    void add(long amount) {
        TOTAL.setRelease(this, total + amount);
    }

    /** For the owner. */
    long weakCount() {
        return base + total;
    }

    /** The merge lock is held. */
    long pending() {
        return (long) TOTAL.getAcquire(this) - merged;
    }

    /** Returns a slot with the same weak count and pending updates. The merge lock is held. */
    Slot<K> copyAfter(@Nullable Slot<K> newOlder) {
        Slot<K> copy = new Slot<>(key, hash, base + merged, newOlder);
        copy.add(pending());
        return copy;
    }

    /** The first step of a merge. */
    void noteTotal() {
        noted = (long) TOTAL.getAcquire(this);
    }

    /** The second step, and the only one that runs user code or allocates. */
    void findCellToPublish(Cells<K> cells) {
        if (noted != merged && !knowsCell()) {
            cell = cells.findOrCreate(key);
        }
    }

    /** The third step. */
    void publishNoted(Cells<K> cells) {
        if (noted != merged) {
            cells.add(requireNonNull(cell), noted - merged);
            merged = noted;
        }
    }

    /** The first step of a pull, which runs user code. */
    void findCellToRead(Cells<K> cells) {
        if (!knowsCell()) {
            cell = cells.find(key);
        }
    }

    /** The second step. */
    void takeSnapshot() {
        base = Cell.countOf(cell) - merged;
    }

    private boolean knowsCell() {
        return cell != null && !cell.isRemoved();
    }
}
