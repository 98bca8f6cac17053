package io.mdt.types.queue;

import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of the elements that were removed from the middle of a queue, until its head passes them. Neighbouring
 * numbers are kept as one gap, so there are no more gaps than elements between them. The merge lock guards it.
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

    /** Records how the removal went, and allocates nothing. */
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

    /** Forgets the gaps in front of the first element, and returns how many numbers those behind it have. */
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
