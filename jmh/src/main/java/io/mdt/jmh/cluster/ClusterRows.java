package io.mdt.jmh.cluster;

import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.run.Workload;
import java.util.List;

/** The rows of mdt-cluster. */
public final class ClusterRows {
    private static final Workload SYNC = Workload.of(SyncBenchmark.class);

    public static final List<Comparison> ALL = List.of(
            Comparison.of("cluster: weakIncrement", Workload.of(ClusterCounterBenchmark.class)),
            Comparison.of("cluster: tryAcquire", Workload.of(ClusterQuotaBenchmark.class)),
            Comparison.of("syncs: 20 sessions, 1,000 shared keys", SYNC.on(20)),
            Comparison.of("syncs: 10,000 keys", SYNC.on(1).with("size", 10_000)),
            Comparison.of("syncs: 100,000 keys", SYNC.on(1).with("size", 100_000)),
            Comparison.of(
                    "syncs: 10,000 keys of a million",
                    SYNC.on(1).with("size", 10_000).with("stored", 1_000_000)));

    private ClusterRows() {}
}
