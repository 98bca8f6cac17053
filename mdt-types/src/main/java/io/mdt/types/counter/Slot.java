package io.mdt.types.counter;

import static java.util.Objects.requireNonNull;

import io.mdt.types.counter.Cells.Cell;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** What a view of a counter map knows of one key: the state of a counter's view, in small. */
final class Slot<K> {
    private static final VarHandle TOTAL = MethodHandles.arrayElementVarHandle(long[].class);

    final K key;
    final int hash;
    /** The slot that its chain got before this one. */
    final @Nullable Slot<K> older;
    /** How many slots its chain got before this one. */
    final int index;
    /** At {@code place}, all that the view added to the key. The owner writes with release; mergers read with acquire. */
    final long[] totals;

    final int place;

    /** The weak count less the total. Once the slot is in a chain, only the owner writes it, under the merge lock. */
    private long base;
    /** The part of the total that is in the global view. Guarded by the merge lock. */
    private long merged;
    /** The total that the current merge is going to publish. Guarded by the merge lock. */
    private long noted;
    /** Guarded by the merge lock. */
    private @Nullable Cell cell;

    Slot(K key, int hash, long snapshot, @Nullable Slot<K> older, long[] totals, int place) {
        this.key = key;
        this.hash = hash;
        this.base = snapshot;
        this.older = older;
        this.index = older == null ? 0 : older.index + 1;
        this.totals = totals;
        this.place = place;
    }

    boolean isFor(K other, int otherHash) {
        return key == other || (hash == otherHash && other.equals(key));
    }

    /** For the owner. */
    void add(long amount) {
        add(totals, place, amount);
    }

    /** For an owner that knows where a slot keeps its total. */
    static void add(long[] totals, int place, long amount) {
        TOTAL.setRelease(totals, place, totals[place] + amount);
    }

    /** For the owner. */
    long weakCount() {
        return base + totals[place];
    }

    /** Returns the weak count less what is pending. The merge lock is held. */
    long snapshot() {
        return base + merged;
    }

    /** The merge lock is held. */
    long pending() {
        return publishedTotal() - merged;
    }

    /** The first step of a merge. */
    void noteTotal() {
        noted = publishedTotal();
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

    private long publishedTotal() {
        return (long) TOTAL.getAcquire(totals, place);
    }

    private boolean knowsCell() {
        return cell != null && !cell.isRemoved();
    }
}
