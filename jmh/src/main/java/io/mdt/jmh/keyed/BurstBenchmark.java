package io.mdt.jmh.keyed;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A caller submits a few hundred brief tasks and waits for them, so the score shows the cost of waking workers. */
public class BurstBenchmark extends AbstractRandomKeysBenchmark {
    private static final int TASKS = 300;

    @Param("" + TASKS)
    public int size;

    @Setup
    public void setUp() {
        prepareRound(size, () -> {});
    }

    @Benchmark
    @OperationsPerInvocation(TASKS)
    public void runRound() throws InterruptedException {
        runAndCheckRound();
    }
}
