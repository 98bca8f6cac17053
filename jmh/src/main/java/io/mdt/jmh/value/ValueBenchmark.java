package io.mdt.jmh.value;

import static java.util.Objects.requireNonNull;

import io.mdt.core.MergePolicy;
import io.mdt.types.value.MergeableValue;
import java.util.LongSummaryStatistics;
import java.util.concurrent.atomic.AtomicReference;
import org.openjdk.jmh.annotations.Param;

/** Threads replace a small immutable record by one that holds another value, and nobody reads it until the end. */
public class ValueBenchmark extends AbstractRecordingBenchmark {
    @Param({MDT, "MDT three-way", "AtomicReference"})
    public String contender;

    @Param("4096")
    public int interval;

    private record Totals(long count, long sum) {
        static final Totals NONE = new Totals(0, 0);

        static Totals merge(Totals base, Totals mine, Totals global) {
            return new Totals(global.count + mine.count - base.count, global.sum + mine.sum - base.sum);
        }

        Totals plus(long value) {
            return new Totals(count + 1, sum + value);
        }

        void check(LongSummaryStatistics expected) {
            checkTotal("values", expected.getCount(), count);
            checkTotal("the sum", expected.getSum(), sum);
        }
    }

    @Override
    Subject createSubject() {
        MergePolicy policy = MergePolicy.every(interval);
        return switch (contender) {
            case MDT -> subjectOf(MergeableValue.create(Totals.NONE, policy));
            case "MDT three-way" -> subjectOf(MergeableValue.create(Totals.NONE, Totals::merge, policy));
            case "AtomicReference" -> subjectOf(new AtomicReference<>(Totals.NONE));
            default -> throw unknown(contender);
        };
    }

    private static Subject subjectOf(MergeableValue<Totals> shared) {
        return Subject.of(
                value -> shared.weakUpdate(totals -> totals.plus(value)),
                expected -> shared.snapshot().check(expected));
    }

    private static Subject subjectOf(AtomicReference<Totals> shared) {
        return Subject.of(
                value -> shared.updateAndGet(totals -> totals.plus(value)),
                expected -> requireNonNull(shared.get()).check(expected));
    }
}
