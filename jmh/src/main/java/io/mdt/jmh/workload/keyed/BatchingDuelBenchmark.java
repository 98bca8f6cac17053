package io.mdt.jmh.workload.keyed;

import io.mdt.jmh.workload.Contender;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;

/** A duel on {@link BatchingBenchmark}, whose parameters it shares. */
public class BatchingDuelBenchmark extends AbstractDuelBenchmark {
    @Param({"1", "10", "100"})
    public int batchSize;

    @Param("" + BatchingBenchmark.TASKS)
    public int size;

    @Override
    AbstractKeyedBenchmark start(Contender side) {
        BatchingBenchmark workload = new BatchingBenchmark();
        workload.contender = side;
        workload.batchSize = batchSize;
        workload.size = size;
        workload.setUp();
        return workload;
    }

    @Benchmark
    @OperationsPerInvocation(ROUNDS * BatchingBenchmark.TASKS)
    public void duel(Times times) throws InterruptedException {
        takeTurns(times);
    }
}
