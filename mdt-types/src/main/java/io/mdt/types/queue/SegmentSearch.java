package io.mdt.types.queue;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One pass over the global queue, from its head. The merge lock is held, so the tail stands still and nobody else
 * removes from the middle, but consumers go on claiming elements and may overtake it.
 */
final class SegmentSearch<E> {
    private final SegmentList<E> list;
    /** The segments from where the pass began, or began again, up to the current one. */
    private final List<Segment> visited = new ArrayList<>();

    private Segment segment;
    private int nextSlot;
    private boolean beganAgain;

    SegmentSearch(SegmentList<E> list) {
        this.list = list;
        enter(list.head());
    }

    @Nullable
    E first(Predicate<? super E> matches) {
        E element = next();
        while (element != null && !matches.test(element)) {
            element = next();
        }
        return element;
    }

    /** Removes the first {@code max} matches that no consumer claims meanwhile, and returns how many there were. */
    int remove(Predicate<? super E> matches, int max) {
        int removed = 0;
        try {
            while (removed < max && first(matches) != null) {
                if (segment.tryRemove(nextSlot - 1)) {
                    removed++;
                }
            }
            return removed;
        } finally {
            renumber();
        }
    }

    /** Fills an empty list with the elements. */
    void copyTo(List<E> copy) {
        for (E element = next(); element != null; element = next()) {
            if (beganAgain) {
                // Consumers have claimed all of these, and any that a failed drain has put back would come twice.
                copy.clear();
                beganAgain = false;
            }
            copy.add(element);
        }
    }

    private @Nullable E next() {
        do {
            while (nextSlot < segment.end) {
                // The read races with a consumer that clears the slot, and either result is right.
                E element = list.asElement(segment.slots[nextSlot++]);
                if (element != null) {
                    return element;
                }
            }
        } while (advance());
        return null;
    }

    private boolean advance() {
        Segment successor = segment.bypassUsedUp();
        if (successor == null) {
            return false;
        }
        if (successor == segment) {
            visited.clear();
            beganAgain = true;
            successor = list.head();
        }
        enter(successor);
        return true;
    }

    private void enter(Segment entered) {
        visited.add(entered);
        segment = entered;
        nextSlot = entered.claimed;
    }

    /**
     * Closes the gaps that removals have left in the numbering. If consumers have reached a segment, those in front of
     * it get wrong numbers, but they are used up, so nobody reads them. It allocates nothing, so it cannot fail.
     */
    private void renumber() {
        for (int index = visited.size() - 1; index > 0; index--) {
            Segment behind = visited.get(index);
            Segment inFront = visited.get(index - 1);
            if (inFront.origin != Segment.PUT_BACK) {
                inFront.origin = behind.origin + behind.claimed - inFront.end;
            }
        }
    }
}
