package io.mdt.jmh.report;

import io.mdt.jmh.run.Estimate;
import io.mdt.jmh.run.Metric;
import io.mdt.jmh.run.Results;
import io.mdt.jmh.run.Trial;
import java.util.List;

/** The time that one operation of a trial takes, with no rival. */
public record Cost(String title, Trial trial) implements Row {
    private static final Estimate NANOSECONDS_PER_MICROSECOND = new Estimate(1000, 0);

    @Override
    public List<Trial> trials() {
        return List.of(trial);
    }

    Estimate nanoseconds(Results results) {
        return NANOSECONDS_PER_MICROSECOND.over(results.of(trial, Metric.THROUGHPUT));
    }
}
