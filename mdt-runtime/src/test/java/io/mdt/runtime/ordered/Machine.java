package io.mdt.runtime.ordered;

import io.mdt.core.Mergeable;
import io.mdt.types.counter.PNCounter;
import io.mdt.types.set.OrSet;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A replica's state. Each reply is a hash of what all the conflicting requests have done so far. */
interface Machine {
    /** Runs the request at a position of the log. */
    long apply(int position);

    /** Returns the state, and merges nothing. */
    List<?> state();

    Mergeable<?>[] mergeables();

    /** Each request writes a cell of its own, so only the scheduler orders any access. */
    final class Plain implements Machine {
        private final Workload workload;
        private final long[] cells;

        Plain(Workload workload) {
            this.workload = workload;
            this.cells = new long[workload.log().size()];
        }

        @Override
        public long apply(int position) {
            long hash = position + 1L;
            for (int other = 0; other < cells.length; other++) {
                if (workload.conflictAt(position, other)) {
                    hash = 31 * hash + cells[other];
                }
            }
            cells[position] += hash;
            return hash;
        }

        @Override
        public List<Long> state() {
            return Arrays.stream(cells).boxed().toList();
        }

        @Override
        public Mergeable<?>[] mergeables() {
            return new Mergeable<?>[0];
        }
    }

    /** Each class adds to a counter of its own, and each request adds its position to one set. */
    final class Merged implements Machine {
        private static final int NEARBY = 8;

        private final Workload workload;
        private final List<PNCounter> counters;
        private final OrSet<Integer> applied = OrSet.create();

        Merged(Workload workload) {
            this.workload = workload;
            this.counters = Stream.generate(PNCounter::create)
                    .limit(workload.classes().count())
                    .toList();
        }

        @Override
        public long apply(int position) {
            int requestClass = workload.log().get(position);
            long hash = 31 * readCounters(requestClass) + readSet(position);
            if (position % 4 == 0) {
                counters.get(requestClass).strongAdd(hash);
                applied.strongAdd(position);
            } else {
                counters.get(requestClass).weakAdd(hash);
                applied.weakAdd(position);
            }
            return hash;
        }

        private long readCounters(int requestClass) {
            long hash = 1;
            for (int other = 0; other < counters.size(); other++) {
                if (workload.classes().conflict(requestClass, other)) {
                    hash = 31 * hash + counters.get(other).weakValue();
                    hash = 31 * hash + counters.get(other).strongValue();
                }
            }
            return hash;
        }

        private long readSet(int position) {
            long hash = position;
            for (int other = Math.max(0, position - NEARBY); other < position; other++) {
                if (workload.conflictAt(position, other)) {
                    hash = 31 * hash + Boolean.hashCode(applied.weakContains(other));
                    hash = 31 * hash + Boolean.hashCode(applied.strongContains(other));
                }
            }
            return hash;
        }

        @Override
        public List<?> state() {
            return List.of(
                    counters.stream().map(PNCounter::strongValue).toList(),
                    IntStream.range(0, workload.log().size())
                            .mapToObj(applied::strongContains)
                            .toList());
        }

        @Override
        public Mergeable<?>[] mergeables() {
            return Stream.<Mergeable<?>>concat(counters.stream(), Stream.of(applied))
                    .toArray(Mergeable<?>[]::new);
        }
    }
}
