package io.mdt.jmh;

import static io.mdt.jmh.workload.Contender.ARRAY_CRDT;
import static io.mdt.jmh.workload.Contender.ATOMIC_LONG;
import static io.mdt.jmh.workload.Contender.ATOMIC_LONG_MAP;
import static io.mdt.jmh.workload.Contender.CAS_LOOP;
import static io.mdt.jmh.workload.Contender.HASH_SET;
import static io.mdt.jmh.workload.Contender.LINKED_QUEUE;
import static io.mdt.jmh.workload.Contender.LOCK;
import static io.mdt.jmh.workload.Contender.LONG_ADDER;
import static io.mdt.jmh.workload.Contender.LONG_ADDER_MAP;
import static io.mdt.jmh.workload.Contender.MAP_CRDT;
import static io.mdt.jmh.workload.Contender.MDT;
import static io.mdt.jmh.workload.Contender.MDT_VIEW;
import static io.mdt.jmh.workload.Contender.MPMC_ARRAY_QUEUE;
import static io.mdt.jmh.workload.Contender.MPMC_XADD_QUEUE;
import static io.mdt.jmh.workload.Contender.SKIP_LIST_SET;
import static io.mdt.jmh.workload.Contender.STRIPED_COUNTER;
import static io.mdt.jmh.workload.Contender.SYNCHRONIZED_LIST;
import static io.mdt.jmh.workload.Contender.SYNCHRONIZED_TREE_SET;

import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.run.Workload;
import io.mdt.jmh.workload.BagBenchmark;
import io.mdt.jmh.workload.BoundedCounterBenchmark;
import io.mdt.jmh.workload.Contender;
import io.mdt.jmh.workload.CounterReadBenchmark;
import io.mdt.jmh.workload.CounterStrongBenchmark;
import io.mdt.jmh.workload.CounterWeakBenchmark;
import io.mdt.jmh.workload.QueueBatchBenchmark;
import io.mdt.jmh.workload.QueueDrainBenchmark;
import io.mdt.jmh.workload.QueueStrongBenchmark;
import io.mdt.jmh.workload.SetBenchmark;
import io.mdt.jmh.workload.VoteBenchmark;
import java.util.List;

/** The rows of the short comparison. Rows on the same workload share their trials. */
final class Comparisons {
    private static final Workload INCREMENT =
            Workload.of(CounterWeakBenchmark.class).every(4096);
    private static final List<Contender> COUNTERS = List.of(ATOMIC_LONG, LONG_ADDER, STRIPED_COUNTER, LOCK);
    private static final List<Contender> QUEUES = List.of(LINKED_QUEUE, MPMC_ARRAY_QUEUE, MPMC_XADD_QUEUE);

    static final List<Comparison> ALL = List.of(
            row("counter: weakIncrement", INCREMENT, COUNTERS),
            new Comparison("counter: on a held view", INCREMENT, MDT_VIEW, ATOMIC_LONG, COUNTERS),
            row("counter: against CRDTs", INCREMENT, List.of(MAP_CRDT, ARRAY_CRDT)),
            row(
                    "counter: increment, read",
                    Workload.of(CounterReadBenchmark.class).every(4096),
                    List.of(ATOMIC_LONG, LONG_ADDER)),
            row("counter: strongIncrement", Workload.of(CounterStrongBenchmark.class), List.of(ATOMIC_LONG)),
            row(
                    "bounded: tryIncrement",
                    Workload.of(BoundedCounterBenchmark.class).every(4096),
                    List.of(CAS_LOOP)),
            row("bag: weakAdd", Workload.of(BagBenchmark.class).every(4096), List.of(LINKED_QUEUE, SYNCHRONIZED_LIST)),
            setRow(10),
            setRow(100),
            row("queue: batch, dequeue", Workload.of(QueueBatchBenchmark.class).every(256), QUEUES),
            row(
                    "queue: batch, drain",
                    Workload.of(QueueDrainBenchmark.class).every(256),
                    List.of(MPMC_ARRAY_QUEUE, MPMC_XADD_QUEUE)),
            row("queue: strong only", Workload.of(QueueStrongBenchmark.class), QUEUES),
            row(
                    "vote: 5 candidates",
                    Workload.of(VoteBenchmark.class).every(4096),
                    List.of(ATOMIC_LONG_MAP, LONG_ADDER_MAP)));

    private Comparisons() {}

    /** Returns a row whose reference is its first rival. */
    private static Comparison row(String title, Workload workload, List<Contender> rivals) {
        return new Comparison(title, workload, MDT, rivals.get(0), rivals);
    }

    /** The hash set keeps no order, so it is the reference but no rival. */
    private static Comparison setRow(int updatePercent) {
        return new Comparison(
                "set: " + updatePercent + "% updates",
                Workload.of(SetBenchmark.class).every(8192).with("updatePercent", updatePercent),
                MDT,
                HASH_SET,
                List.of(SKIP_LIST_SET, SYNCHRONIZED_TREE_SET));
    }
}
