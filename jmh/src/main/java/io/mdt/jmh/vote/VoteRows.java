package io.mdt.jmh.vote;

import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.run.Workload;
import java.util.List;

/** The vote's row. */
public final class VoteRows {
    public static final Workload VOTE = Workload.of(VoteBenchmark.class).every(4096);
    public static final List<Comparison> ALL = List.of(Comparison.of("vote: 5 candidates", VOTE));

    private VoteRows() {}
}
