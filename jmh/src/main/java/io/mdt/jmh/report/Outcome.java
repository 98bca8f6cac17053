package io.mdt.jmh.report;

import io.mdt.jmh.run.Throughput;
import io.mdt.jmh.run.Trial;
import io.mdt.jmh.workload.Contender;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;

/** A comparison with the measurements that decide it. */
public record Outcome(Comparison comparison, Map<Trial, Throughput> measurements) {
    /**
     * Returns a contender's throughput on the comparison's workload.
     *
     * @throws IllegalArgumentException if it was not measured
     */
    public Throughput throughputOf(Contender contender) {
        Throughput throughput = measurements.get(new Trial(comparison.workload(), contender));
        if (throughput == null) {
            throw new IllegalArgumentException(contender.label() + " was not measured for " + comparison.title());
        }
        return throughput;
    }

    public Contender fastestRival() {
        return Collections.max(
                comparison.rivals(),
                Comparator.comparingDouble(rival -> throughputOf(rival).perMicrosecond()));
    }

    /** Returns our throughput over that of the fastest rival: below 1 where we lose. */
    public double ratio() {
        return throughputOf(comparison.ours()).ratioTo(throughputOf(fastestRival()));
    }
}
