package io.mdt.jmh.workload;

import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;

/** A whole program that runs on a pool of workers, while JMH's thread waits for them. */
@Threads(1)
public abstract class AbstractProgramBenchmark extends AbstractBenchmark {
    @Param("2")
    public int workers;

    private ExecutorService pool;

    @Setup
    public void startWorkers() {
        pool = Executors.newFixedThreadPool(workers, task -> {
            Thread worker = new Thread(task, "benchmark-worker");
            worker.setDaemon(true);
            return worker;
        });
    }

    @TearDown
    public void stopWorkers() {
        pool.shutdownNow();
    }

    /** Runs a task once for each worker, all at the same time, and returns the sum of their results. */
    final long sumOverWorkers(Callable<Long> task) throws InterruptedException, ExecutionException {
        long sum = 0;
        for (Future<Long> result : pool.invokeAll(Collections.nCopies(workers, task))) {
            sum += result.get();
        }
        return sum;
    }
}
