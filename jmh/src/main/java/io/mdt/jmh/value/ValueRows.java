package io.mdt.jmh.value;

import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.run.Workload;
import java.util.List;

/** The rows of statistics, histograms and values. */
public final class ValueRows {
    private static final Workload VALUE = Workload.of(ValueBenchmark.class);

    public static final List<Comparison> ALL = List.of(
            Comparison.of("accumulator: histogram", Workload.of(HistogramBenchmark.class)),
            Comparison.of("accumulator: on shared views", Workload.of(HistogramBenchmark.class))
                    .by(HistogramBenchmark.SHARED),
            Comparison.of("stats: count, sum and extremes", Workload.of(StatsBenchmark.class)),
            Comparison.of("value: replay", VALUE),
            Comparison.of("value: three-way merge", VALUE).by("MDT three-way"));

    private ValueRows() {}
}
