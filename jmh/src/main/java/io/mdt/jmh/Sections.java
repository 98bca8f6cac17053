package io.mdt.jmh;

import static io.mdt.jmh.Workloads.BAG;
import static io.mdt.jmh.Workloads.BOUNDED;
import static io.mdt.jmh.Workloads.BOUNDED_QUEUE;
import static io.mdt.jmh.Workloads.CACHE_LINE;
import static io.mdt.jmh.Workloads.HISTOGRAM;
import static io.mdt.jmh.Workloads.INCREMENT;
import static io.mdt.jmh.Workloads.INCREMENT_AND_READ;
import static io.mdt.jmh.Workloads.INCREMENT_AND_SUM;
import static io.mdt.jmh.Workloads.MERGE;
import static io.mdt.jmh.Workloads.QUEUE_BATCH;
import static io.mdt.jmh.Workloads.QUEUE_DRAIN;
import static io.mdt.jmh.Workloads.QUEUE_STRONG;
import static io.mdt.jmh.Workloads.SEARCH;
import static io.mdt.jmh.Workloads.STATS;
import static io.mdt.jmh.Workloads.TREE;
import static io.mdt.jmh.Workloads.VALUE;
import static io.mdt.jmh.Workloads.VIRTUAL_THREADS;
import static io.mdt.jmh.Workloads.VOTE;
import static io.mdt.jmh.Workloads.set;
import static io.mdt.jmh.Workloads.words;
import static io.mdt.jmh.workload.Contender.ADDERS_AND_ACCUMULATORS;
import static io.mdt.jmh.workload.Contender.ARRAY_BLOCKING_QUEUE;
import static io.mdt.jmh.workload.Contender.ARRAY_CRDT;
import static io.mdt.jmh.workload.Contender.ATOMIC_LONG;
import static io.mdt.jmh.workload.Contender.ATOMIC_LONG_MAP;
import static io.mdt.jmh.workload.Contender.ATOMIC_REFERENCE;
import static io.mdt.jmh.workload.Contender.CAS_LOOP;
import static io.mdt.jmh.workload.Contender.FORK_JOIN;
import static io.mdt.jmh.workload.Contender.FORK_JOIN_CUTOFF;
import static io.mdt.jmh.workload.Contender.HASH_SET;
import static io.mdt.jmh.workload.Contender.LINKED_BLOCKING_QUEUE;
import static io.mdt.jmh.workload.Contender.LINKED_DEQUES;
import static io.mdt.jmh.workload.Contender.LINKED_QUEUE;
import static io.mdt.jmh.workload.Contender.LOCK;
import static io.mdt.jmh.workload.Contender.LONG_ADDER;
import static io.mdt.jmh.workload.Contender.LONG_ADDER_MAP;
import static io.mdt.jmh.workload.Contender.MAP_CRDT;
import static io.mdt.jmh.workload.Contender.MDT;
import static io.mdt.jmh.workload.Contender.MDT_BOUNDED;
import static io.mdt.jmh.workload.Contender.MDT_COMPARATOR;
import static io.mdt.jmh.workload.Contender.MDT_STRONG;
import static io.mdt.jmh.workload.Contender.MDT_THREE_WAY;
import static io.mdt.jmh.workload.Contender.MDT_VIEW;
import static io.mdt.jmh.workload.Contender.MPMC_ARRAY_QUEUE;
import static io.mdt.jmh.workload.Contender.MPMC_XADD_QUEUE;
import static io.mdt.jmh.workload.Contender.MULTISET;
import static io.mdt.jmh.workload.Contender.RECORDER;
import static io.mdt.jmh.workload.Contender.SKIP_LIST_SET;
import static io.mdt.jmh.workload.Contender.STRIPED_COUNTER;
import static io.mdt.jmh.workload.Contender.SYNCHRONIZED_LIST;
import static io.mdt.jmh.workload.Contender.SYNCHRONIZED_TREE_SET;
import static io.mdt.jmh.workload.Contender.THREAD_LOCAL;
import static io.mdt.jmh.workload.Contender.UNSHARED_MAPS;
import static io.mdt.jmh.workload.Contender.UNSYNCHRONIZED;

import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.report.Figure;
import io.mdt.jmh.report.Row;
import io.mdt.jmh.report.Section;
import io.mdt.jmh.report.Sweep;
import io.mdt.jmh.run.Effort;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The rows of the suite. A new type adds an entry to each list that applies to it. */
final class Sections {
    private static final Comparison VOTE_ROW = Comparison.of("vote: 5 candidates", VOTE, ATOMIC_LONG_MAP);

    private static final List<Row> TARGETS = List.of(
            Comparison.of("counter: weakIncrement", INCREMENT, LONG_ADDER, STRIPED_COUNTER),
            Comparison.of("counter: weakIncrement, 1 thread", INCREMENT.on(1), ATOMIC_LONG),
            Comparison.of("counter: on a held view", INCREMENT, LONG_ADDER).by(MDT_VIEW),
            Comparison.of("counter: increment, read", INCREMENT_AND_READ, ATOMIC_LONG),
            Comparisons.STRONG_INCREMENT_ROW,
            Comparisons.BOUNDED_ROW,
            Comparisons.BAG_ROW,
            Comparisons.QUEUE_BATCH_ROW,
            Comparison.of("queue: batch, drain", QUEUE_DRAIN, MPMC_ARRAY_QUEUE),
            Comparison.of("queue: strong only", QUEUE_STRONG, LINKED_QUEUE),
            setRow(0),
            setRow(10),
            setRow(100),
            VOTE_ROW,
            Comparison.of("counter: 1,000,000 virtual threads", VIRTUAL_THREADS, LONG_ADDER),
            Figure.allocation("counter: allocation", INCREMENT),
            Figure.allocation("bounded: allocation", BOUNDED),
            Figure.allocation("vote: allocation", VOTE));

    private static final List<Row> COLLECTIONS = List.of(
            Comparison.of("counter map: 100 keys", words(100), LONG_ADDER_MAP),
            Comparison.of("counter map: 50,000 keys", words(50_000), LONG_ADDER_MAP),
            Comparison.of("counter map: 100 keys against Guava", words(100), MULTISET),
            Comparison.of("counter map: 50,000 keys against Guava", words(50_000), MULTISET),
            Comparison.of("counter map: 100 keys against the ceiling", words(100), UNSHARED_MAPS),
            Comparison.of("counter map: 50,000 keys against the ceiling", words(50_000), UNSHARED_MAPS),
            Comparison.of("accumulator: histogram", HISTOGRAM, RECORDER),
            Comparison.of("stats: against a lock", STATS, LOCK),
            Comparison.of("stats: against inconsistent adders", STATS, ADDERS_AND_ACCUMULATORS),
            Comparison.of("value: replay", VALUE, ATOMIC_REFERENCE),
            Comparison.of("value: three-way merge", VALUE, ATOMIC_REFERENCE).by(MDT_THREE_WAY),
            Comparison.of(
                    "bounded queue: against blocking queues",
                    BOUNDED_QUEUE,
                    ARRAY_BLOCKING_QUEUE,
                    LINKED_BLOCKING_QUEUE),
            Comparison.of("bounded queue: against JCTools", BOUNDED_QUEUE, MPMC_ARRAY_QUEUE),
            Comparison.of("deque: tree traversal", TREE, FORK_JOIN, LINKED_DEQUES),
            Comparison.of("deque: tree traversal against a cutoff", TREE, FORK_JOIN_CUTOFF),
            Figure.allocation("stats: allocation", STATS));

    /** The rows whose benchmarks can use many objects in turn, each against its fastest rivals only. */
    private static final List<Comparison> WITH_MANY_OBJECTS = List.of(
            Comparison.of("counter: weakIncrement", INCREMENT, LONG_ADDER),
            Comparisons.BOUNDED_ROW,
            Comparisons.BAG_ROW,
            Comparison.of("queue: batch, dequeue", QUEUE_BATCH, MPMC_XADD_QUEUE, LINKED_QUEUE),
            VOTE_ROW);

    private static final List<Row> LOSSES = List.of(
            Comparison.of("counter: every(1) against LongAdder", INCREMENT.every(1), LONG_ADDER),
            Comparison.of("counter: every(1) against AtomicLong", INCREMENT.every(1), ATOMIC_LONG),
            Comparison.of("counter: exact sum every time", INCREMENT_AND_SUM, ATOMIC_LONG, LONG_ADDER),
            Comparison.of("set: 100% strong updates", set(100), SKIP_LIST_SET).by(MDT_STRONG),
            Comparison.of("set: 10% updates, with a comparator", set(10), SKIP_LIST_SET)
                    .by(MDT_COMPARATOR),
            Comparison.of("set: 10% updates against a hash set", set(10), HASH_SET),
            Comparison.of("vote: against a map of LongAdder", VOTE, LONG_ADDER_MAP));

    private static final List<Row> SEARCHES = List.of(
            Comparison.of("queue: breadth-first search", SEARCH, LINKED_QUEUE, MPMC_ARRAY_QUEUE, MPMC_XADD_QUEUE));

    private static final List<Row> COSTS = List.of(
            Figure.time("update on a held view", INCREMENT.on(1), MDT_VIEW),
            Figure.time("update on the object", INCREMENT.on(1), MDT),
            Figure.time("uncontended merge of one update", MERGE, MDT_VIEW),
            Figure.time("cache-line transfer", CACHE_LINE, ATOMIC_LONG));

    private Sections() {}

    /** Returns the sections in running order. A shared trial runs in its first section, so the sweeps come last. */
    static List<Section> all(Effort effort, List<Integer> threadCounts) {
        return List.of(
                new Section("targets", effort.targets(), TARGETS),
                new Section("collections", effort.targets(), COLLECTIONS),
                new Section("keyed", effort.executors(), KeyedSection.rows()),
                new Section("stealing", effort.duels(), KeyedSection.duels()),
                new Section("real", effort.others(), real()),
                new Section("losses", effort.others(), LOSSES),
                new Section("search", effort.others(), SEARCHES),
                new Section("costs", effort.others(), COSTS),
                new Section("ordered", effort.executors(), OrderedSection.rows()),
                new Section("thesis", effort.sweeps(), thesis(threadCounts)));
    }

    private static List<Comparison> real() {
        List<Comparison> withSet =
                Stream.concat(WITH_MANY_OBJECTS.stream(), Stream.of(setRow(10))).toList();
        List<Comparison> rows = new ArrayList<>();
        WITH_MANY_OBJECTS.forEach(row -> rows.add(row.vary("64 objects", workload -> workload.with("objects", 64))));
        withSet.forEach(row -> rows.add(row.vary("mixed types", workload -> workload.with("mixed", 1))));
        withSet.forEach(row -> rows.add(row.vary("8 threads", workload -> workload.on(8))));
        return rows;
    }

    private static List<Sweep> thesis(List<Integer> threads) {
        return List.of(
                new Sweep(
                        "counter",
                        INCREMENT::on,
                        MDT,
                        List.of(LOCK, ATOMIC_LONG, THREAD_LOCAL, UNSYNCHRONIZED),
                        threads),
                new Sweep("map CRDT", INCREMENT::on, MAP_CRDT, List.of(LOCK), threads),
                new Sweep("array CRDT", INCREMENT::on, ARRAY_CRDT, List.of(LOCK), threads),
                new Sweep("race, weak counter", Workloads::race, MDT, List.of(CAS_LOOP), threads),
                new Sweep("race, bounded counter", Workloads::race, MDT_BOUNDED, List.of(CAS_LOOP), threads),
                new Sweep("bag", BAG::on, MDT, List.of(SYNCHRONIZED_LIST), threads),
                new Sweep("set, 100% updates", set(100)::on, MDT, List.of(SYNCHRONIZED_TREE_SET), threads),
                new Sweep("queue", QUEUE_BATCH::on, MDT, List.of(LOCK), threads),
                new Sweep("vote", VOTE::on, MDT, List.of(LOCK), threads));
    }

    private static Comparison setRow(int updatePercent) {
        return Comparison.of("set: " + updatePercent + "% updates", set(updatePercent), SKIP_LIST_SET);
    }
}
