package io.mdt.jmh.workload.keyed;

import io.mdt.jmh.workload.Contender;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;

/** A duel on {@link TinyTasksBenchmark}, whose parameters it shares. */
public class TinyTasksDuelBenchmark extends AbstractDuelBenchmark {
    @Param({"0", "1"})
    public int zipf;

    @Param("" + TinyTasksBenchmark.TASKS)
    public int size;

    @Override
    AbstractKeyedBenchmark start(Contender side) {
        TinyTasksBenchmark workload = new TinyTasksBenchmark();
        workload.contender = side;
        workload.zipf = zipf;
        workload.size = size;
        workload.setUp();
        return workload;
    }

    @Benchmark
    @OperationsPerInvocation(ROUNDS * TinyTasksBenchmark.TASKS)
    public void duel(Times times) throws InterruptedException {
        takeTurns(times);
    }
}
