package io.mdt.jmh;

import io.mdt.jmh.bag.BagRows;
import io.mdt.jmh.cluster.ClusterRows;
import io.mdt.jmh.counter.CounterRows;
import io.mdt.jmh.keyed.KeyedRows;
import io.mdt.jmh.limit.LimitRows;
import io.mdt.jmh.ordered.OrderedRows;
import io.mdt.jmh.programs.ProgramRows;
import io.mdt.jmh.queue.QueueRows;
import io.mdt.jmh.ratis.RatisRows;
import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.report.Section;
import io.mdt.jmh.run.Effort;
import io.mdt.jmh.run.Pace;
import io.mdt.jmh.set.SetRows;
import io.mdt.jmh.thesis.ThesisRows;
import io.mdt.jmh.value.ValueRows;
import io.mdt.jmh.vote.VoteRows;
import java.util.ArrayList;
import java.util.List;

/** The sections of the suite. The rows stand in their subjects' packages. */
final class Sections {
    private Sections() {}

    /** Returns the sections in running order. A shared trial runs in its first section, so the sweeps come last. */
    static List<Section> all(Effort effort, List<Integer> threadCounts) {
        Pace operations = effort.operations();
        return List.of(
                new Section(
                        "programs", effort.programs(), join(ProgramRows.HEADLINES, ProgramRows.OTHERS, LimitRows.ALL)),
                new Section("memory", new Pace(1, 400, 6, 1), ProgramRows.MEMORY),
                new Section(
                        "targets",
                        operations,
                        join(
                                CounterRows.HEADLINES,
                                CounterRows.OTHERS,
                                BagRows.ALL,
                                QueueRows.QUEUE,
                                SetRows.WEAK,
                                VoteRows.ALL)),
                new Section("collections", operations, join(ValueRows.ALL, QueueRows.DEQUE)),
                new Section("losses", operations, join(CounterRows.MISUSES, SetRows.MISUSES)),
                new Section("keyed", effort.executors(), KeyedRows.ALL),
                new Section("ordered", effort.executors(), OrderedRows.ALL),
                new Section("cluster", effort.servers(), ClusterRows.ALL),
                new Section("ratis", effort.servers(), RatisRows.ALL),
                new Section("costs", operations, CounterRows.COSTS),
                new Section("thesis", effort.sweeps(), ThesisRows.on(threadCounts)));
    }

    @SafeVarargs
    private static List<Comparison> join(List<Comparison>... parts) {
        List<Comparison> rows = new ArrayList<>();
        for (List<Comparison> part : parts) {
            rows.addAll(part);
        }
        return rows;
    }
}
