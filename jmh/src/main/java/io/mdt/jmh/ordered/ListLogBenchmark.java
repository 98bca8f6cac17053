package io.mdt.jmh.ordered;

import java.util.concurrent.ExecutionException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;

/** A log of reads and writes of linked lists, whose length sets the cost of a request. */
public class ListLogBenchmark extends AbstractShardedLogBenchmark {
    private static final int REQUESTS = 20_000;

    @Param({MDT, "MDT barrier", "MDT spinning", "sequential execution", "dependency graph"})
    public String contender;

    /** The number of requests in the log. */
    @Param("" + REQUESTS)
    public int size;

    /** The number of keys in each shard. */
    @Param("10000")
    public int keys;

    @Override
    CheckedLog createLog() {
        return createLog(contender, size, keys, Shard::linkedList);
    }

    @Benchmark
    @OperationsPerInvocation(REQUESTS)
    public void apply() throws InterruptedException, ExecutionException {
        applyLog();
    }
}
