package io.mdt.jmh.queue;

import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.run.Workload;
import java.util.List;

/** The rows of the queue and the work deque. */
public final class QueueRows {
    public static final Workload BATCH = Workload.of(QueueBatchBenchmark.class).every(256);

    public static final List<Comparison> QUEUE = List.of(
            Comparison.of("queue: batch, dequeue", BATCH),
            Comparison.of("queue: strong only", Workload.of(QueueStrongBenchmark.class)));

    public static final List<Comparison> DEQUE =
            List.of(Comparison.of("deque: tree traversal", Workload.of(TreeBenchmark.class)));

    private QueueRows() {}
}
