package io.mdt.jmh.keyed;

import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Tasks that sleep for a millisecond, which is for many workers. */
public class BlockingTasksBenchmark extends AbstractRandomKeysBenchmark {
    private static final int TASKS = 10_000;
    private static final long SLEEP_NANOS = 1_000_000;

    @Param("" + TASKS)
    public int size;

    @Setup
    public void setUp() {
        prepareRound(size, () -> LockSupport.parkNanos(SLEEP_NANOS));
    }

    @Benchmark
    @OperationsPerInvocation(TASKS)
    public void runRound() throws InterruptedException {
        runAndCheckRound();
    }
}
