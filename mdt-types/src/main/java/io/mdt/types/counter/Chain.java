package io.mdt.types.counter;

import io.mdt.core.internal.Failures;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A view's slots as mergers see them: a list that the owner only adds to, with no way back to its {@link SlotTable}.
 *
 * <p>Merges and pulls hold the merge lock. Each first finds its cells, which may fail, and only then changes counts, in
 * a plain loop that cannot: even linking a lambda allocates.
 */
final class Chain<K> {
    /** Written by the owner. The volatile write publishes the slot to mergers. */
    volatile @Nullable Slot<K> newest;

    int size() {
        Slot<K> last = newest;
        return last == null ? 0 : last.index + 1;
    }

    /** Throws if a key's code has called back and added a slot, which may be the very one that a search has missed. */
    void checkNothingAddedSince(@Nullable Slot<K> formerNewest) {
        if (newest != formerNewest) {
            throw Failures.reentry();
        }
    }

    /** Returns the chosen slots. The oldest come first, since theirs are likely the frequent keys. */
    List<Slot<K>> select(Predicate<Slot<K>> chosen) {
        List<Slot<K>> slots = new ArrayList<>();
        for (Slot<K> slot = newest; slot != null; slot = slot.older) {
            if (chosen.test(slot)) {
                slots.add(slot);
            }
        }
        Collections.reverse(slots);
        return slots;
    }

    /** Starts a foreign merge. A slot that is added meanwhile has noted nothing, so the merge passes it by. */
    Chain<K> noteTotals() {
        for (Slot<K> slot = newest; slot != null; slot = slot.older) {
            slot.noteTotal();
        }
        return this;
    }

    void publishNoted(Cells<K> cells) {
        for (Slot<K> slot = newest; slot != null; slot = slot.older) {
            slot.findCellToPublish(cells);
        }
        for (Slot<K> slot = newest; slot != null; slot = slot.older) {
            slot.publishNoted(cells);
        }
    }

    /** Does the work of the other methods for the owner, in two passes rather than five. */
    void publishAndTakeSnapshots(Cells<K> cells) {
        for (Slot<K> slot = newest; slot != null; slot = slot.older) {
            slot.noteTotal();
            slot.findCellToPublish(cells);
            slot.findCellToRead(cells);
        }
        for (Slot<K> slot = newest; slot != null; slot = slot.older) {
            slot.publishNoted(cells);
            slot.takeSnapshot();
        }
    }

    void takeSnapshots(Cells<K> cells) {
        for (Slot<K> slot = newest; slot != null; slot = slot.older) {
            slot.findCellToRead(cells);
        }
        for (Slot<K> slot = newest; slot != null; slot = slot.older) {
            slot.takeSnapshot();
        }
    }
}
