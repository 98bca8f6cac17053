package io.mdt.types.queue;

import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of the elements that were removed from the middle of a queue, kept until its head passes them so that the
 * size can leave them out. An element's number is how many were appended before it. Neighbouring numbers are kept as
 * one gap, so there are no more gaps than elements between them. The merge lock guards it.
 */
final class QueueGaps {
    private final NavigableSet<Gap> gaps = new TreeSet<>();
    private long count;

    /** The numbers from {@code start} inclusive to {@code end} exclusive. */
    static final class Gap implements Comparable<Gap> {
        private final long start;
        private long end;

        private Gap(long start) {
            this.start = start;
            this.end = start;
        }

        @Override
        public int compareTo(Gap other) {
            return Long.compare(start, other.start);
        }
    }

    /** Allocates what a removal will need, before it is tried. It must be followed by {@link #settle}. */
    Gap prepare(long number) {
        Gap gap = new Gap(number);
        gaps.add(gap);
        return gap;
    }

    /** Counts a prepared gap if its element was removed, and drops the gap if not. It allocates nothing. */
    void settle(Gap gap, boolean removed) {
        if (!removed) {
            gaps.remove(gap);
            return;
        }
        count++;
        gap.end++;
        joinIfAdjacent(gap, gaps.higher(gap));
        joinIfAdjacent(gaps.lower(gap), gap);
    }

    /** Forgets the gaps in front of the queue's first element, and returns how many numbers the other gaps hold. */
    long countBehind(long firstNumber) {
        while (!gaps.isEmpty() && gaps.first().start < firstNumber) {
            Gap passed = gaps.first();
            gaps.remove(passed);
            count -= passed.end - passed.start;
        }
        return count;
    }

    private void joinIfAdjacent(@Nullable Gap first, @Nullable Gap second) {
        if (first != null && second != null && first.end == second.start) {
            first.end = second.end;
            gaps.remove(second);
        }
    }
}
