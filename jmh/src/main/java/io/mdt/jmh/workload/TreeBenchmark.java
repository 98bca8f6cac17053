package io.mdt.jmh.workload;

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
 * the score is the cost of sharing. Only {@link Contender#FORK_JOIN_CUTOFF} does less: it offers few of the children.
 *
 * <p>A traversal takes milliseconds, so the suite runs it at the pace of single operations, with their longer warm-up.
 */
public class TreeBenchmark extends AbstractProgramBenchmark {
    private static final int NODES = 1_000_000;
    private static final long SUM_OF_VALUES = NODES * (NODES + 1L) / 2;

    @Param({"MDT", "FORK_JOIN", "FORK_JOIN_CUTOFF", "LINKED_DEQUES"})
    public Contender contender;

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
            case LINKED_DEQUES -> sumOverWorkers(DequeTraversal.onLinkedDeques(root, workers)::work);
            case FORK_JOIN -> ForkJoinTraversal.run(forkJoinPool, root, /* cutsOff= */ false);
            case FORK_JOIN_CUTOFF -> ForkJoinTraversal.run(forkJoinPool, root, /* cutsOff= */ true);
            default -> throw contender.unsupported();
        };
        checkTotal("the nodes' values", SUM_OF_VALUES, sum);
    }
}
