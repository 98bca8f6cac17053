package io.mdt.types.counter;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A view's slots as mergers see them: a list that the owner only adds to, with no way back to its {@link SlotTable}.
 *
 * <p>Merges and pulls hold the merge lock. Each first finds its cells, which may fail, and only then changes counts, in
 * a plain loop that cannot: even linking a lambda allocates.
 */
final class Chain<K> {
    /** Once the chain is in use, only the owner writes it. The volatile write publishes the slot to mergers. */
    volatile @Nullable Slot<K> newest;
    /**
     * The slots' totals. The owner replaces them with a larger copy, and never writes the old ones again. So a merger
     * that reads this after {@code newest} finds each slot's total, at worst as it was at that read.
     */
    volatile Places<K> places;

    Chain() {
        this(0);
    }

    private Chain(int keyCount) {
        places = new Places<>(keyCount);
    }

    int size() {
        Slot<K> last = newest;
        return last == null ? 0 : last.index + 1;
    }

    /** For the owner. */
    long weakCount(Slot<K> slot) {
        return slot.weakCount(places.total(slot));
    }

    /** The merge lock is held. */
    long pending(Slot<K> slot) {
        return slot.pending(places.total(slot));
    }

    /** Returns copies of the slots that have something pending, and runs no user code. */
    Chain<K> copyPending() {
        List<Slot<K>> originals = select(slot -> pending(slot) != 0);
        Chain<K> copy = new Chain<>(originals.size());
        for (Slot<K> original : originals) {
            Slot<K> slot = original.copyAfter(copy.newest);
            copy.places.tryPlace(slot);
            copy.places.add(slot, pending(original));
            copy.newest = slot;
        }
        return copy;
    }

    /** Returns the same totals with room for another key. For the owner. */
    Places<K> copyToLargerPlaces() {
        Places<K> larger = new Places<>(size() + 1);
        for (Slot<K> slot : select(any -> true)) {
            larger.tryPlace(slot);
            larger.add(slot, places.total(slot));
        }
        return larger;
    }

    /** The oldest come first, and so get the best places, since theirs are likely the frequent keys. */
    private List<Slot<K>> select(Predicate<Slot<K>> chosen) {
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
            slot.note(places.total(slot));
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

    /** Publishes the noted totals key by key, and drops those whose keys fail. */
    void salvageNoted(Cells<K> cells, Consumer<Throwable> report) {
        for (Slot<K> slot = newest; slot != null; slot = slot.older) {
            try {
                slot.findCellToPublish(cells);
                slot.publishNoted(cells);
            } catch (VirtualMachineError lack) {
                throw lack;
            } catch (Throwable brokenKey) {
                report.accept(brokenKey);
                slot.dropNoted();
            }
        }
    }

    /** Does the work of the other methods for the owner, in two passes rather than five. */
    void publishAndTakeSnapshots(Cells<K> cells) {
        for (Slot<K> slot = newest; slot != null; slot = slot.older) {
            slot.note(places.total(slot));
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
