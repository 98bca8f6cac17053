package io.mdt.types.queue;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One pass over the global queue, from its head. The merge lock is held, so the tail stands still and nobody else
 * removes from the middle, but consumers go on claiming elements and may overtake it.
 */
final class QueueSearch<E> {
    private final QueueSegmentList<E> list;
    private QueueSegment segment;
    private int nextSlot;
    private boolean beganAgain;

    QueueSearch(QueueSegmentList<E> list) {
        this.list = list;
        enter(list.head());
    }

    /** Returns the next element that matches. */
    @Nullable
    QueuePosition<E> find(Predicate<? super E> matches) {
        for (E element = next(); element != null; element = next()) {
            if (matches.test(element)) {
                return positionOf(element);
            }
        }
        return null;
    }

    /** Fills an empty list with the elements. */
    void copyTo(List<QueuePosition<E>> copy) {
        for (E element = next(); element != null; element = next()) {
            if (beganAgain) {
                // Consumers have claimed all of these, and any that a failed drain has put back would come twice.
                copy.clear();
                beganAgain = false;
            }
            copy.add(positionOf(element));
        }
    }

    private QueuePosition<E> positionOf(E lastFound) {
        return new QueuePosition<>(lastFound, segment, nextSlot - 1);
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
        QueueSegment successor = segment.bypassUsedUp();
        if (successor == null) {
            return false;
        }
        if (successor == segment) {
            beganAgain = true;
            successor = list.head();
        }
        enter(successor);
        return true;
    }

    private void enter(QueueSegment entered) {
        segment = entered;
        nextSlot = entered.claimed;
    }
}
