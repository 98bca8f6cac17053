package io.mdt.jmh.programs;

import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.run.Metric;
import io.mdt.jmh.run.Workload;
import java.util.List;

/** The programs' rows. */
public final class ProgramRows {
    private static final int POOL_THREADS = 200;
    private static final Workload WORDS = Workload.of(WordCountBenchmark.class);
    private static final Workload TABLE = Workload.of(TableBuildBenchmark.class);
    private static final Workload BATCHES = Workload.of(BatchHandOffBenchmark.class);
    private static final Workload BLOCKING = Workload.of(BlockingHandOffBenchmark.class);
    private static final Workload POOL = Workload.of(PoolMetricsBenchmark.class).with("workers", POOL_THREADS);
    private static final Workload STALL = Workload.of(SnapshotStallBenchmark.class);
    private static final Workload ADDER = Workload.of(AdderBenchmark.class).with("perSum", 0);
    private static final Workload COUNTERS =
            Workload.of(CounterMemoryBenchmark.class).with("workers", POOL_THREADS);
    private static final Workload RETAINED =
            Workload.of(MetricsMemoryBenchmark.class).with("workers", POOL_THREADS);

    /** Those that the short comparison shows too. */
    public static final List<Comparison> HEADLINES = List.of(
            Comparison.of("word count", WORDS),
            Comparison.of("word count against the ceiling", WORDS).against(WordCountBenchmark.UNSHARED),
            Comparison.of("counts by a record of tags", Workload.of(TagCountBenchmark.class)),
            Comparison.of("request metrics, 200 pool threads", POOL),
            Comparison.of("request metrics, virtual threads", Workload.of(VirtualMetricsBenchmark.class)),
            Comparison.of("MergingLongAdder, 2 busy threads", ADDER).by(AdderBenchmark.ADDER),
            Comparison.of("a counter in a hash index build", TABLE.with("chained", 0)),
            Comparison.of("hand-off in batches, 1 producer", BATCHES.calling("flood")),
            Comparison.of(
                    "hand-off in batches, 2 producers", BATCHES.calling("flood").with("workers", 3)),
            Comparison.of(
                    "hand-off by put and take, 2 producers",
                    BLOCKING.calling("flood").with("workers", 3)),
            Comparison.of("breadth-first search", Workload.of(SearchBenchmark.class)));

    public static final List<Comparison> OTHERS = List.of(
            Comparison.of("statistics by word", Workload.of(WordStatsBenchmark.class)),
            Comparison.of(
                    "statistics by word, 200 threads",
                    Workload.of(WordStatsBenchmark.class).with("workers", POOL_THREADS)),
            Comparison.of("the pool's metrics on private views", POOL).by(Metrics.PRIVATE_VIEWS),
            Comparison.of("virtual threads' metrics by plain create()", Workload.of(VirtualMetricsBenchmark.class))
                    .by(Metrics.PRIVATE_VIEWS),
            Comparison.of("MergingLongAdder, 200 threads", ADDER.with("workers", POOL_THREADS))
                    .by(AdderBenchmark.ADDER),
            Comparison.of("MergingLongAdder, virtual threads", Workload.of(VirtualAdderBenchmark.class))
                    .by(AdderBenchmark.ADDER),
            Comparison.of("MergingLongAdder, a sum per 100", ADDER.with("perSum", 100))
                    .by(AdderBenchmark.ADDER),
            Comparison.of("a counter in a chained table build", TABLE.with("chained", 1)),
            Comparison.of("light load, polling: median", BATCHES.calling("trickle"))
                    .measuring(Metric.MEDIAN_LATENCY),
            Comparison.of("light load, polling: 99th percentile", BATCHES.calling("trickle"))
                    .measuring(Metric.TAIL_LATENCY),
            Comparison.of("light load, take: median", BLOCKING.calling("trickle"))
                    .measuring(Metric.MEDIAN_LATENCY),
            Comparison.of("light load, take: 99th percentile", BLOCKING.calling("trickle"))
                    .measuring(Metric.TAIL_LATENCY),
            Comparison.of("update beside snapshots, private views: 99.9th percentile", STALL)
                    .measuring(Metric.FAR_TAIL_LATENCY),
            Comparison.of("update beside snapshots, shared views: 99.9th percentile", STALL)
                    .by(SnapshotStallBenchmark.SHARED_VIEWS)
                    .measuring(Metric.FAR_TAIL_LATENCY));

    public static final List<Comparison> MEMORY = List.of(
            Comparison.of("request metrics, 200 pool threads", RETAINED).measuring(Metric.MEMORY),
            Comparison.of("request metrics, virtual threads", Workload.of(VirtualMetricsMemoryBenchmark.class))
                    .measuring(Metric.MEMORY),
            Comparison.of("1,000 counters, 200 pool threads", COUNTERS).measuring(Metric.MEMORY),
            Comparison.of("those counters on private views", COUNTERS)
                    .by(Metrics.PRIVATE_VIEWS)
                    .measuring(Metric.MEMORY),
            Comparison.of("1,000 MergingLongAdders", COUNTERS)
                    .by(AdderBenchmark.ADDER)
                    .measuring(Metric.MEMORY));

    private ProgramRows() {}
}
