package io.mdt.jmh.keyed;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.infra.Blackhole;

/** Tasks that compute for a given time. */
public class ComputingTasksBenchmark extends AbstractRandomKeysBenchmark {
    private static final int TASKS = 10_000;
    /** At 3 GHz. */
    private static final int NANOS_PER_TOKEN = 2;

    @Param({"100", "1000", "10000", "100000"})
    public int nanos;

    @Param("" + TASKS)
    public int size;

    @Setup
    public void setUp() {
        int tokens = nanos / NANOS_PER_TOKEN;
        prepareRound(size, () -> Blackhole.consumeCPU(tokens));
    }

    @Benchmark
    @OperationsPerInvocation(TASKS)
    public void runRound() throws InterruptedException {
        runAndCheckRound();
    }
}
