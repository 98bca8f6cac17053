package io.mdt.examples;

import io.mdt.types.value.Accumulator;
import io.mdt.types.value.LongStats;
import java.util.LongSummaryStatistics;
import java.util.stream.LongStream;
import org.HdrHistogram.Histogram;

/** Threads record latencies in a histogram that is not thread-safe, and in plain statistics. */
public final class Latencies {
    private Latencies() {}

    public static void main(String[] args) {
        Accumulator<Histogram> latencies = Accumulator.create(() -> new Histogram(3), Histogram::add);
        LongStream samples = LongStream.rangeClosed(1, 1000).parallel();
        samples.forEach(micros -> latencies.weakUpdate(histogram -> histogram.recordValue(micros)));
        Histogram interval = latencies.snapshotThenReset();
        System.out.println("99th percentile: " + interval.getValueAtPercentile(99));

        LongStats stats = LongStats.create();
        LongStream.rangeClosed(1, 1000).parallel().forEach(stats::weakRecord);
        LongSummaryStatistics summary = stats.snapshot();
        System.out.println("mean: " + summary.getAverage() + ", maximum: " + summary.getMax());
    }
}
