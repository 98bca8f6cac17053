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

    final K key;
    final int hash;
    /** The slot that its table got before this one. */
    final @Nullable Slot<K> older;

    /** All that the view ever added to the key. Its owner writes it with release; mergers read with acquire. */
    private long total;
    /** The weak count less the total. Only the owner touches it. */
    private long base;

    // These are guarded by the merge lock.
    /** The part of the total that is in the global view. */
    private long merged;
    /** The total that the current merge is going to publish. */
    private long noted;

    private @Nullable Cell cell;

    Slot(K key, int hash, long snapshot, @Nullable Slot<K> older) {
        this.key = key;
        this.hash = hash;
        this.base = snapshot;
        this.older = older;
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

    /** The first step of a merge. */
    void noteTotal() {
        noted = (long) TOTAL.getAcquire(this);
    }

    /** The second step, and the only one that runs user code or allocates. */
    void findCell(Cells<K> cells, boolean evenIfUnchanged) {
        if (evenIfUnchanged || noted != merged) {
            Cell found = cells.cellFor(key, cell);
            if (found != cell) {
                cell = found;
            }
        }
    }

    /** The third step. */
    void publishNoted() {
        if (noted != merged) {
            requireNonNull(cell).add(noted - merged);
            merged = noted;
        }
    }

    /** For the owner, after {@link #findCell}. */
    void takeSnapshot() {
        base = requireNonNull(cell).count() - merged;
    }
}
