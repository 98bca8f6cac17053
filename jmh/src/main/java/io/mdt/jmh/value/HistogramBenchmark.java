package io.mdt.jmh.value;

import io.mdt.core.MergePolicy;
import io.mdt.types.value.Accumulator;
import java.util.LongSummaryStatistics;
import java.util.function.LongConsumer;
import java.util.function.UnaryOperator;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;
import org.openjdk.jmh.annotations.Param;

/**
 * Threads record values in an HdrHistogram. After every {@code interval} values of its own, the first thread takes the
 * histogram of all values since the last time, which is also the only merge.
 */
public class HistogramBenchmark extends AbstractRecordingBenchmark {
    static final String SHARED = "MDT on shared views";
    private static final int SIGNIFICANT_DIGITS = 3;

    @Param({MDT, SHARED, "HdrHistogram Recorder"})
    public String contender;

    @Param("1000000")
    public int interval;

    @Override
    Subject createSubject() {
        return switch (contender) {
            case MDT, SHARED -> {
                MergePolicy policy = contender.equals(SHARED) ? MergePolicy.shared() : MergePolicy.manual();
                Accumulator<Histogram> accumulator = Accumulator.create(
                        () -> new Histogram(HIGHEST_VALUE, SIGNIFICANT_DIGITS), Histogram::add, policy);
                yield reported(
                        value -> accumulator.weakUpdate(histogram -> histogram.recordValue(value)),
                        previous -> accumulator.snapshotThenReset(),
                        accumulator.snapshotThenReset());
            }
            case "HdrHistogram Recorder" -> {
                // With a fixed range it need not allow for resizing, and with recycling it allocates nothing.
                Recorder recorder = new Recorder(HIGHEST_VALUE, SIGNIFICANT_DIGITS);
                yield reported(recorder::recordValue, recorder::getIntervalHistogram, recorder.getIntervalHistogram());
            }
            default -> throw unknown(contender);
        };
    }

    private Subject reported(LongConsumer recorder, UnaryOperator<Histogram> nextSnapshot, Histogram firstSnapshot) {
        Reporter reporter = new Reporter(interval, nextSnapshot, firstSnapshot);
        return new Subject(recorder, reporter::reportIfDue, reporter::check);
    }

    /** The first thread uses it, and then the tear-down, which JMH orders after that. */
    private static final class Reporter {
        private final int interval;

        /** Takes the previous snapshot, which it may recycle. */
        private final UnaryOperator<Histogram> nextSnapshot;

        private Histogram snapshot;
        private long valuesSinceReport;
        private long reportedValues;

        Reporter(int interval, UnaryOperator<Histogram> nextSnapshot, Histogram firstSnapshot) {
            this.interval = interval;
            this.nextSnapshot = nextSnapshot;
            this.snapshot = firstSnapshot;
        }

        void reportIfDue() {
            valuesSinceReport += BATCH;
            if (valuesSinceReport >= interval) {
                report();
            }
        }

        void check(LongSummaryStatistics expected) {
            report();
            checkTotal("values in the snapshots", expected.getCount(), reportedValues);
        }

        private void report() {
            snapshot = nextSnapshot.apply(snapshot);
            reportedValues += snapshot.getTotalCount();
            valuesSinceReport = 0;
        }
    }
}
