package io.mdt.jmh.keyed;

import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.run.Workload;
import java.util.List;

/** The keyed executor's rows. */
public final class KeyedRows {
    private static final Workload TINY_TASKS = Workload.of(TinyTasksBenchmark.class);
    private static final Workload UNBALANCED = Workload.of(UnbalancedBenchmark.class);
    private static final Workload PENALTY = Workload.of(PenaltyBenchmark.class);

    public static final List<Comparison> ALL = List.of(
            Comparison.of("executor: tiny tasks, uniform keys", TINY_TASKS.with("zipf", 0)),
            Comparison.of("executor: tiny tasks, Zipf keys", TINY_TASKS.with("zipf", 1)),
            Comparison.of("executor: a ring of stages", Workload.of(BatchingBenchmark.class)),
            Comparison.of("executor: cache-efficient", Workload.of(CacheEfficientBenchmark.class)),
            Comparison.of("executor: penalty", PENALTY),
            Comparison.of("executor: penalty against none", PENALTY).against("MDT without a penalty"),
            Comparison.of("executor: unbalanced", UNBALANCED),
            Comparison.of("executor: unbalanced against other modes", UNBALANCED)
                    .against("MDT shared queue", "MDT pinned keys", "MDT sender-initiated", "MDT hybrid"));

    private KeyedRows() {}
}
