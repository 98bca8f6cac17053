package io.mdt.jmh.bag;

import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.run.Workload;
import java.util.List;

/** The bag's row. */
public final class BagRows {
    public static final Workload ADD = Workload.of(BagBenchmark.class).every(4096);
    public static final List<Comparison> ALL = List.of(Comparison.of("bag: weakAdd", ADD));

    private BagRows() {}
}
