package io.mdt.jmh;

import static io.mdt.jmh.Workloads.BAG;
import static io.mdt.jmh.Workloads.BOUNDED;
import static io.mdt.jmh.Workloads.INCREMENT;
import static io.mdt.jmh.Workloads.INCREMENT_AND_READ;
import static io.mdt.jmh.Workloads.QUEUE_BATCH;
import static io.mdt.jmh.Workloads.QUEUE_DRAIN;
import static io.mdt.jmh.Workloads.QUEUE_STRONG;
import static io.mdt.jmh.Workloads.STRONG_INCREMENT;
import static io.mdt.jmh.Workloads.VOTE;
import static io.mdt.jmh.Workloads.set;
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
import io.mdt.jmh.workload.Contender;
import java.util.List;

/** The rows of the short comparison. The named ones are targets of the suite too. */
final class Comparisons {
    private static final Contender[] COUNTERS = {ATOMIC_LONG, LONG_ADDER, STRIPED_COUNTER, LOCK};
    private static final Contender[] QUEUES = {LINKED_QUEUE, MPMC_ARRAY_QUEUE, MPMC_XADD_QUEUE};

    static final Comparison STRONG_INCREMENT_ROW =
            Comparison.of("counter: strongIncrement", STRONG_INCREMENT, ATOMIC_LONG);
    static final Comparison BOUNDED_ROW = Comparison.of("bounded: tryIncrement", BOUNDED, CAS_LOOP);
    static final Comparison BAG_ROW = Comparison.of("bag: weakAdd", BAG, LINKED_QUEUE, SYNCHRONIZED_LIST);
    static final Comparison QUEUE_BATCH_ROW = Comparison.of("queue: batch, dequeue", QUEUE_BATCH, QUEUES);

    static final List<Comparison> ALL = List.of(
            Comparison.of("counter: weakIncrement", INCREMENT, COUNTERS),
            Comparison.of("counter: on a held view", INCREMENT, COUNTERS).by(MDT_VIEW),
            Comparison.of("counter: against CRDTs", INCREMENT, MAP_CRDT, ARRAY_CRDT),
            Comparison.of("counter: increment, read", INCREMENT_AND_READ, ATOMIC_LONG, LONG_ADDER),
            STRONG_INCREMENT_ROW,
            BOUNDED_ROW,
            BAG_ROW,
            setRow(10),
            setRow(100),
            QUEUE_BATCH_ROW,
            Comparison.of("queue: batch, drain", QUEUE_DRAIN, MPMC_ARRAY_QUEUE, MPMC_XADD_QUEUE),
            Comparison.of("queue: strong only", QUEUE_STRONG, QUEUES),
            Comparison.of("vote: 5 candidates", VOTE, ATOMIC_LONG_MAP, LONG_ADDER_MAP));

    private Comparisons() {}

    /** The hash set keeps no order, so it is the reference but no rival. */
    private static Comparison setRow(int updatePercent) {
        return new Comparison(
                "set: " + updatePercent + "% updates",
                set(updatePercent),
                MDT,
                HASH_SET,
                List.of(SKIP_LIST_SET, SYNCHRONIZED_TREE_SET));
    }
}
