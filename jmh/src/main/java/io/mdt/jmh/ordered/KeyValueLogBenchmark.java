package io.mdt.jmh.ordered;

import java.util.concurrent.ExecutionException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;

/** A log of reads and writes of tree maps. A request takes little more time than its scheduling. */
public class KeyValueLogBenchmark extends AbstractShardedLogBenchmark {
    private static final int REQUESTS = 200_000;

    @Param({MDT, "sequential execution", "dependency graph"})
    public String contender;

    /** The number of requests in the log. */
    @Param("" + REQUESTS)
    public int size;

    /** The number of keys in each shard. */
    @Param("1000000")
    public int keys;

    @Override
    CheckedLog createLog() {
        return createLog(contender, size, keys, Shard::treeMap);
    }

    @Benchmark
    @OperationsPerInvocation(REQUESTS)
    public void apply() throws InterruptedException, ExecutionException {
        applyLog();
    }
}
