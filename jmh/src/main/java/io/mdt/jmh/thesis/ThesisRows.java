package io.mdt.jmh.thesis;

import static io.mdt.jmh.common.AbstractBenchmark.MDT;

import io.mdt.jmh.bag.BagRows;
import io.mdt.jmh.counter.CounterRows;
import io.mdt.jmh.queue.QueueRows;
import io.mdt.jmh.report.Sweep;
import io.mdt.jmh.run.Workload;
import io.mdt.jmh.set.SetRows;
import io.mdt.jmh.vote.VoteRows;
import java.util.List;

/** The dissertation's sweeps over merge intervals and thread counts. */
public final class ThesisRows {
    private ThesisRows() {}

    public static List<Sweep> on(List<Integer> threads) {
        return List.of(
                new Sweep("counter", CounterRows.INCREMENT::on, MDT, threads),
                new Sweep("map CRDT", CounterRows.INCREMENT::on, "MapCrdtCounter", threads),
                new Sweep("array CRDT", CounterRows.INCREMENT::on, "ArrayCrdtCounter", threads),
                new Sweep("race, weak counter", ThesisRows::race, MDT, threads),
                new Sweep("race, bounded counter", ThesisRows::race, "MDT bounded", threads),
                new Sweep("bag", BagRows.ADD::on, MDT, threads),
                new Sweep("set, 100% updates", SetRows.ALL_UPDATES::on, MDT, threads),
                new Sweep("queue", QueueRows.BATCH::on, MDT, threads),
                new Sweep("vote", VoteRows.VOTE::on, MDT, threads));
    }

    private static Workload race(int workers) {
        return Workload.of(RaceBenchmark.class).with("workers", workers);
    }
}
