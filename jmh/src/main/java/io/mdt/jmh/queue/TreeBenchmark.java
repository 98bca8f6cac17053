package io.mdt.jmh.queue;

import io.mdt.jmh.common.AbstractProgramBenchmark;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Workers add up the values of an unbalanced {@link Tree} of a million nodes. An operation is one node.
 *
 * <p>A worker goes on with a node's left child, and offers the right one to thieves. A node takes next to no work, so
 * the score is the cost of sharing. Only "ForkJoinPool with a cutoff" does less: it offers few of the children.
 */
public class TreeBenchmark extends AbstractProgramBenchmark {
    private static final int NODES = 1_000_000;
    private static final long SUM_OF_VALUES = NODES * (NODES + 1L) / 2;

    @Param({MDT, "ForkJoinPool", "ForkJoinPool with a cutoff", "ConcurrentLinkedDeque per worker"})
    public String contender;

    private Tree root;

    /** It starts no thread unless it is used. */
    private ForkJoinPool forkJoinPool;

    @Setup
    public void setUp() {
        root = Tree.ofNumbers(NODES);
        forkJoinPool = new ForkJoinPool(workers);
    }

    @TearDown
    public void stopForkJoinPool() {
        forkJoinPool.shutdownNow();
    }

    @Benchmark
    @OperationsPerInvocation(NODES)
    public void traverse() throws InterruptedException, ExecutionException {
        long sum = switch (contender) {
            case MDT -> sumOverWorkers(DequeTraversal.onWorkDeque(root, workers)::work);
            case "ConcurrentLinkedDeque per worker" ->
                sumOverWorkers(DequeTraversal.onLinkedDeques(root, workers)::work);
            case "ForkJoinPool" -> ForkJoinTraversal.run(forkJoinPool, root, /* cutsOff= */ false);
            case "ForkJoinPool with a cutoff" -> ForkJoinTraversal.run(forkJoinPool, root, /* cutsOff= */ true);
            default -> throw unknown(contender);
        };
        checkTotal("the nodes' values", SUM_OF_VALUES, sum);
    }
}
