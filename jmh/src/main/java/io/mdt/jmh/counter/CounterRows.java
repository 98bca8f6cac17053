package io.mdt.jmh.counter;

import io.mdt.jmh.common.AbstractBenchmark;
import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.report.Cost;
import io.mdt.jmh.run.Trial;
import io.mdt.jmh.run.Workload;
import java.util.List;

/** The counters' rows. They merge every 4,096 updates. */
public final class CounterRows {
    public static final Workload INCREMENT =
            Workload.of(CounterWeakBenchmark.class).every(4096);
    private static final Workload READ = Workload.of(CounterReadBenchmark.class);
    private static final String HELD_VIEW = "MDT on a held view";

    /** Those that the short comparison shows too. */
    public static final List<Comparison> HEADLINES = List.of(
            Comparison.of("counter: weakIncrement", INCREMENT),
            Comparison.of("counter: on a held view", INCREMENT).by(HELD_VIEW),
            Comparison.of("counter: against AtomicLong", INCREMENT).against("AtomicLong"),
            Comparison.of("counter: against CRDTs", INCREMENT).against("MapCrdtCounter", "ArrayCrdtCounter"),
            Comparison.of("counter: increment, read", READ));

    public static final List<Comparison> OTHERS = List.of(
            Comparison.of("counter: strongIncrement", Workload.of(CounterStrongBenchmark.class)),
            Comparison.of("bounded: tryIncrement", Workload.of(BoundedCounterBenchmark.class)));

    public static final List<Comparison> MISUSES = List.of(
            Comparison.of("counter: every(1)", INCREMENT).every(1),
            Comparison.of("counter: exact sum every time", READ).by("MDT with an exact read"));

    public static final List<Cost> COSTS = List.of(
            new Cost("an update on the object", new Trial(INCREMENT.on(1), AbstractBenchmark.MDT)),
            new Cost(
                    "an uncontended merge of one update, `m`",
                    new Trial(INCREMENT.on(1).every(1), HELD_VIEW)),
            new Cost(
                    "moving a cache line between cores, `c`",
                    new Trial(Workload.of(CacheLineBenchmark.class), "AtomicLong")));

    private CounterRows() {}
}
