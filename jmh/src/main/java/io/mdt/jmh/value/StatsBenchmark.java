package io.mdt.jmh.value;

import io.mdt.core.MergePolicy;
import io.mdt.types.value.LongStats;
import java.util.LongSummaryStatistics;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Param;

/** Threads keep the count, sum, minimum and maximum of values, and nobody reads them until the end. */
public class StatsBenchmark extends AbstractRecordingBenchmark {
    @Param({MDT, "adders and accumulators", "ReentrantLock"})
    public String contender;

    @Param("4096")
    public int interval;

    @Override
    Subject createSubject() {
        return switch (contender) {
            case MDT -> {
                LongStats stats = LongStats.create(MergePolicy.every(interval));
                yield checked(stats::weakRecord, stats::snapshot);
            }
            case "adders and accumulators" -> {
                SeparateFigures stats = new SeparateFigures();
                yield checked(stats::add, stats::snapshot);
            }
            case "ReentrantLock" -> {
                LockedStats stats = new LockedStats();
                yield checked(stats::add, stats::snapshot);
            }
            default -> throw unknown(contender);
        };
    }

    private static Subject checked(LongConsumer recorder, Supplier<LongSummaryStatistics> snapshot) {
        return Subject.of(recorder, expected -> {
            LongSummaryStatistics actual = snapshot.get();
            checkTotal("values", expected.getCount(), actual.getCount());
            checkTotal("the sum", expected.getSum(), actual.getSum());
            checkTotal("the minimum", expected.getMin(), actual.getMin());
            checkTotal("the maximum", expected.getMax(), actual.getMax());
        });
    }

    /** It does less than the others: while threads record, its four figures need not describe the same values. */
    private static final class SeparateFigures {
        private final LongAdder count = new LongAdder();
        private final LongAdder sum = new LongAdder();
        private final LongAccumulator min = new LongAccumulator(Math::min, Long.MAX_VALUE);
        private final LongAccumulator max = new LongAccumulator(Math::max, Long.MIN_VALUE);

        void add(long value) {
            count.increment();
            sum.add(value);
            min.accumulate(value);
            max.accumulate(value);
        }

        LongSummaryStatistics snapshot() {
            return new LongSummaryStatistics(count.sum(), min.get(), max.get(), sum.sum());
        }
    }

    private static final class LockedStats {
        private final ReentrantLock lock = new ReentrantLock();

        /** Guarded by {@link #lock}. */
        private final LongSummaryStatistics stats = new LongSummaryStatistics();

        void add(long value) {
            lock.lock();
            try {
                stats.accept(value);
            } finally {
                lock.unlock();
            }
        }

        LongSummaryStatistics snapshot() {
            LongSummaryStatistics copy = new LongSummaryStatistics();
            lock.lock();
            try {
                copy.combine(stats);
            } finally {
                lock.unlock();
            }
            return copy;
        }
    }
}
