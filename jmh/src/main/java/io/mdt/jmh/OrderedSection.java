package io.mdt.jmh;

import static io.mdt.jmh.workload.Contender.EARLY_BARRIER;
import static io.mdt.jmh.workload.Contender.EARLY_SPINNING;
import static io.mdt.jmh.workload.Contender.EARLY_STEALING;
import static io.mdt.jmh.workload.Contender.GRAPH_SCHEDULER;
import static io.mdt.jmh.workload.Contender.LOCK;
import static io.mdt.jmh.workload.Contender.SCHEDULE_DETERMINISTIC;
import static io.mdt.jmh.workload.Contender.SCHEDULE_RECORDING;
import static io.mdt.jmh.workload.Contender.SCHEDULE_REPLAYING;
import static io.mdt.jmh.workload.Contender.SEQUENTIAL_REPLICA;
import static io.mdt.jmh.workload.Contender.SEQUENTIAL_WRITES;

import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.report.Figure;
import io.mdt.jmh.report.Row;
import io.mdt.jmh.run.Workload;
import io.mdt.jmh.workload.CommutingLogBenchmark;
import io.mdt.jmh.workload.KeyValueLogBenchmark;
import io.mdt.jmh.workload.ListLogBenchmark;
import io.mdt.jmh.workload.ScheduleBenchmark;
import java.util.List;
import java.util.stream.Stream;

/** The rows of repeatable execution: the early scheduler, its ways of waiting, and the modes of a schedule. */
final class OrderedSection {

    private static final int SHORT_LIST = 1000;
    private static final int LONG_LIST = 10_000;
    private static final int STORE_KEYS = 1_000_000;
    private static final int MANY_SHARDS = 8;

    private static final Workload FEW_WRITES = list(LONG_LIST, 1);
    private static final Workload SOME_WRITES = list(LONG_LIST, 15);
    private static final Workload SHARDED = SOME_WRITES.with("shards", MANY_SHARDS);
    private static final Workload SKEWED = SHARDED.with("hotPercent", 75);
    private static final Workload COMMUTING =
            Workload.of(CommutingLogBenchmark.class).on(1);

    private static final List<Row> LISTS = List.of(
            Comparison.of("list of 10,000: 1% writes", FEW_WRITES, SEQUENTIAL_REPLICA),
            Comparison.of("list of 1,000: 1% writes", list(SHORT_LIST, 1), GRAPH_SCHEDULER),
            Comparison.of("list of 1,000: 15% writes", list(SHORT_LIST, 15), GRAPH_SCHEDULER),
            Comparison.of("list of 1,000: 50% writes", list(SHORT_LIST, 50), GRAPH_SCHEDULER),
            Comparison.of("list of 10,000: 90% commuting writes", COMMUTING, SEQUENTIAL_WRITES),
            Comparison.of("list of 10,000: 15% writes, 1 shard", SOME_WRITES, SEQUENTIAL_REPLICA),
            Comparison.of("list of 10,000: 15% writes, 2 shards", SOME_WRITES.with("shards", 2), SEQUENTIAL_REPLICA),
            Comparison.of("list of 10,000: 15% writes, 8 shards", SHARDED, SEQUENTIAL_REPLICA),
            Comparison.of("list of 10,000: 15% writes, 8 skewed shards", SKEWED, SEQUENTIAL_REPLICA));

    private OrderedSection() {}

    static List<Row> rows() {
        return Stream.of(
                        LISTS,
                        keyValueRows(1),
                        keyValueRows(50),
                        waitingRows("1% writes", FEW_WRITES),
                        waitingRows("15% writes", SOME_WRITES),
                        waitingRows("15% writes, 8 skewed shards", SKEWED),
                        waitingRows("15% writes, 8 workers", SOME_WRITES.with("workers", 8)),
                        scheduleRows(1),
                        scheduleRows(100))
                .flatMap(List::stream)
                .toList();
    }

    private static Workload list(int keys, int writePercent) {
        return Workload.of(ListLogBenchmark.class).on(1).with("keys", keys).with("writePercent", writePercent);
    }

    private static List<Row> keyValueRows(int writePercent) {
        Workload store = Workload.of(KeyValueLogBenchmark.class)
                .on(1)
                .with("shards", MANY_SHARDS)
                .with("keys", STORE_KEYS / MANY_SHARDS)
                .with("writePercent", writePercent);
        String title = "key-value: " + writePercent + "% writes";
        return List.of(
                Comparison.of(title + " against one thread", store, SEQUENTIAL_REPLICA),
                Comparison.of(title + " against the graph", store, GRAPH_SCHEDULER));
    }

    private static List<Row> waitingRows(String title, Workload workload) {
        return Stream.of(EARLY_BARRIER, EARLY_SPINNING, EARLY_STEALING)
                .<Row>map(mode -> Figure.time("waiting: " + title + ", " + mode.label(), workload, mode))
                .toList();
    }

    private static List<Row> scheduleRows(int stepMicroseconds) {
        Workload steps = Workload.of(ScheduleBenchmark.class).on(1).with("stepMicroseconds", stepMicroseconds);
        String title = "schedule: a lock every " + stepMicroseconds + " us, ";
        return Stream.of(SCHEDULE_DETERMINISTIC, SCHEDULE_RECORDING, SCHEDULE_REPLAYING)
                .<Row>map(
                        mode -> Comparison.of(title + mode.label(), steps, LOCK).by(mode))
                .toList();
    }
}
