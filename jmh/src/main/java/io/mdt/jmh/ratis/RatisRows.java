package io.mdt.jmh.ratis;

import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.run.Workload;
import java.util.List;
import java.util.stream.Stream;

/** The rows of mdt-ratis. */
public final class RatisRows {
    public static final List<Comparison> ALL = Stream.of(10, 100, 500, 2000)
            .map(micros -> Comparison.of(
                    "commands of " + micros + " us",
                    Workload.of(ApplyBenchmark.class).with("micros", micros)))
            .toList();

    private RatisRows() {}
}
