package io.mdt.jmh.keyed;

import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.run.Workload;
import java.util.List;

/** The keyed executor's rows. */
public final class KeyedRows {
    private static final Workload COMPUTING = Workload.of(ComputingTasksBenchmark.class);
    private static final Workload BLOCKING =
            Workload.of(BlockingTasksBenchmark.class).with("workers", 200);
    private static final Workload UNBALANCED = Workload.of(UnbalancedBenchmark.class);
    private static final Workload PENALTY = Workload.of(PenaltyBenchmark.class);

    public static final List<Comparison> ALL = List.of(
            Comparison.of("executor: 0.1 us, uniform keys", computing(100, 0)),
            Comparison.of("executor: 0.1 us, Zipf keys", computing(100, 1)),
            Comparison.of("executor: 1 us, uniform keys", computing(1_000, 0)),
            Comparison.of("executor: 1 us, Zipf keys", computing(1_000, 1)),
            Comparison.of("executor: 10 us, uniform keys", computing(10_000, 0)),
            Comparison.of("executor: 10 us, Zipf keys", computing(10_000, 1)),
            Comparison.of("executor: 100 us, uniform keys", computing(100_000, 0)),
            Comparison.of("executor: 100 us, Zipf keys", computing(100_000, 1)),
            Comparison.of("executor: 200 blocking workers", BLOCKING),
            Comparison.of("executor: a burst of 300", Workload.of(BurstBenchmark.class)),
            Comparison.of("executor: a ring of stages", Workload.of(BatchingBenchmark.class)),
            Comparison.of("executor: cache-efficient", Workload.of(CacheEfficientBenchmark.class)),
            Comparison.of("executor: penalty", PENALTY),
            Comparison.of("executor: penalty against none", PENALTY).against("MDT without a penalty"),
            Comparison.of("executor: unbalanced", UNBALANCED),
            Comparison.of("executor: unbalanced against buckets", UNBALANCED).against(AbstractKeyedBenchmark.BUCKETS),
            Comparison.of("executor: unbalanced against other modes", UNBALANCED)
                    .against("MDT shared queue", "MDT pinned keys", "MDT sender-initiated", "MDT hybrid"));

    private KeyedRows() {}

    private static Workload computing(int nanos, int zipf) {
        return COMPUTING.with("nanos", nanos).with("zipf", zipf);
    }
}
