package io.mdt.jmh.set;

import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.run.Workload;
import java.util.List;

/** The sorted set's rows. */
public final class SetRows {
    public static final Workload ALL_UPDATES =
            Workload.of(SetBenchmark.class).every(8192).with("updatePercent", 100);
    private static final Workload FEW_UPDATES = ALL_UPDATES.with("updatePercent", 10);

    public static final List<Comparison> WEAK =
            List.of(Comparison.of("set: 10% updates", FEW_UPDATES), Comparison.of("set: 100% updates", ALL_UPDATES));

    public static final List<Comparison> MISUSES = List.of(
            Comparison.of("set: 100% strong updates", ALL_UPDATES).by("MDT strong"),
            Comparison.of("set: 10% updates, no order needed", FEW_UPDATES).against("unsorted hash set (ceiling)"));

    private SetRows() {}
}
