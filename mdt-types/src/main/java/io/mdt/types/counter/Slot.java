package io.mdt.types.counter;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.Failures;
import io.mdt.types.counter.Cells.Cell;
import org.jspecify.annotations.Nullable;

/** What a view of a counter map knows of one key: the state of a counter's view in small, but for the total. */
final class Slot<K> {
    final K key;
    final int hash;
    /** The slot that its chain got before this one. */
    final @Nullable Slot<K> older;
    /** How many slots its chain got before this one. */
    final int index;

    /** The weak count less the total. Once the slot is in a chain, only the owner writes it, under the merge lock. */
    private long base;
    /** The part of the total that is in the global view. Guarded by the merge lock. */
    private long merged;
    /** The total that the current merge is going to publish. Guarded by the merge lock. */
    private long noted;
    /** Guarded by the merge lock. */
    private @Nullable Cell<K> cell;

    Slot(K key, int hash, long snapshot, @Nullable Slot<K> older) {
        this.key = key;
        this.hash = hash;
        this.base = snapshot;
        this.older = older;
        this.index = older == null ? 0 : older.index + 1;
    }

    boolean isFor(K other, int otherHash) {
        return key == other || (hash == otherHash && other.equals(key));
    }

    /** For the owner. */
    long weakCount(long total) {
        return base + total;
    }

    /** The merge lock is held. */
    long pending(long total) {
        return total - merged;
    }

    /** Returns a slot that has the same weak count if its total is what is pending here. The merge lock is held. */
    Slot<K> copyAfter(@Nullable Slot<K> newOlder) {
        return new Slot<>(key, hash, base + merged, newOlder);
    }

    /** The first step of a merge. */
    void note(long total) {
        noted = total;
    }

    /** The second step, and the only one that runs user code or allocates. */
    void findCellToPublish(Cells<K> cells) {
        if (noted != merged && !knowsCell()) {
            findCell(cells, true);
        }
    }

    /** The third step. */
    void publishNoted(Cells<K> cells) {
        if (noted != merged) {
            cells.add(requireNonNull(cell), noted - merged);
            merged = noted;
        }
    }

    /** Takes the place of the third step, and drops what was noted. */
    void dropNoted() {
        merged = noted;
    }

    /** The first step of a pull, which runs user code. */
    void findCellToRead(Cells<K> cells) {
        if (!knowsCell()) {
            findCell(cells, false);
        }
    }

    /** The second step. */
    void takeSnapshot() {
        base = Cell.countOf(cell) - merged;
    }

    private void findCell(Cells<K> cells, boolean create) {
        try {
            cell = create ? cells.findOrCreate(key) : cells.find(key);
        } catch (Throwable failure) {
            Failures.naming(failure, "key", key);
            throw failure;
        }
    }

    private boolean knowsCell() {
        return cell != null && !cell.isRemoved();
    }
}
