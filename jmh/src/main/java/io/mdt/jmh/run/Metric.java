package io.mdt.jmh.run;

import java.util.Optional;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.util.ListStatistics;

/** What a row compares. All but the throughput are counters of a benchmark, and are better the lower they are. */
public enum Metric {
    THROUGHPUT("", ""),
    MEDIAN_LATENCY("medianMicros", " µs"),
    TAIL_LATENCY("p99Micros", " µs"),
    FAR_TAIL_LATENCY("p999Micros", " µs"),
    MEMORY("kilobytes", " KB");

    private final String counter;
    private final String unit;

    Metric(String counter, String unit) {
        this.counter = counter;
        this.unit = unit;
    }

    /** Returns what follows a figure in a table. A throughput, in operations per microsecond, stands bare. */
    public String unit() {
        return unit;
    }

    /** Returns the mean of the iterations of all forks, if the benchmark has measured this. */
    Optional<Estimate> in(RunResult result) {
        ListStatistics samples = new ListStatistics();
        for (BenchmarkResult fork : result.getBenchmarkResults()) {
            for (IterationResult iteration : fork.getIterationResults()) {
                Result<?> sample = this == THROUGHPUT
                        ? iteration.getPrimaryResult()
                        : iteration.getSecondaryResults().get(counter);
                if (sample != null) {
                    samples.addValue(sample.getScore());
                }
            }
        }
        return samples.getN() == 0
                ? Optional.empty()
                : Optional.of(new Estimate(samples.getMean(), samples.getMeanErrorAt(0.999)));
    }
}
