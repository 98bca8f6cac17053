package io.mdt.jmh.ordered;

import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.run.Workload;
import java.util.List;

/** The rows of repeatable execution. */
public final class OrderedRows {
    private static final Workload LIST = Workload.of(ListLogBenchmark.class).with("writePercent", 15);
    private static final Workload STORE =
            Workload.of(KeyValueLogBenchmark.class).with("shards", 8).with("keys", 125_000);
    private static final Workload STEPS = Workload.of(ScheduleBenchmark.class);

    public static final List<Comparison> ALL = List.of(
            Comparison.of("replica: list, 15% writes", LIST),
            Comparison.of("replica: the same against other waits", LIST).against("MDT barrier", "MDT spinning"),
            Comparison.of(
                    "replica: list, 8 skewed shards", LIST.with("shards", 8).with("hotPercent", 75)),
            Comparison.of("replica: list, 90% commuting writes", Workload.of(CommutingLogBenchmark.class)),
            Comparison.of("replica: key-value, 1% writes", STORE),
            Comparison.of("schedule: deterministic, a lock per 100 us", STEPS.with("stepMicroseconds", 100))
                    .by("MDT deterministic"),
            Comparison.of("schedule: recording, a lock per us", STEPS).by("MDT recording"),
            Comparison.of("schedule: replaying, a lock per us", STEPS).by("MDT replaying"));

    private OrderedRows() {}
}
