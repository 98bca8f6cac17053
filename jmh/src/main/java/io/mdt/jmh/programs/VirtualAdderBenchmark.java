package io.mdt.jmh.programs;

import io.mdt.jmh.common.AbstractBenchmark;
import io.mdt.jmh.common.NeedsVirtualThreads;
import io.mdt.testing.VirtualThreads;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.LongAdder;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Threads;

/** New virtual threads increment one adder a hundred times each. An operation is one increment, its thread included. */
@Threads(1)
@NeedsVirtualThreads
public class VirtualAdderBenchmark extends AbstractBenchmark {
    private static final int INCREMENTS = 500_000;
    private static final int PER_THREAD = 100;

    @Param({AdderBenchmark.ADDER, "LongAdder"})
    public String contender;

    /** The increments in a round. */
    @Param("" + INCREMENTS)
    public int size;

    private ThreadFactory threads;
    private LongAdder adder;

    @Setup
    public void createAdder() {
        threads = VirtualThreads.factory();
        adder = AdderBenchmark.create(contender);
    }

    @Benchmark
    @OperationsPerInvocation(INCREMENTS)
    public void increment() throws InterruptedException {
        int requests = size / PER_THREAD;
        CountDownLatch running = new CountDownLatch(requests);
        for (int request = 0; request < requests; request++) {
            threads.newThread(() -> {
                        for (int made = 0; made < PER_THREAD; made++) {
                            adder.increment();
                        }
                        running.countDown();
                    })
                    .start();
        }
        running.await();
        checkTotal("increments", (long) requests * PER_THREAD, adder.sumThenReset());
    }
}
