package io.mdt.jmh.common;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;

/**
 * A whole program that runs on a pool of workers, while JMH's thread waits for them. Its score counts the operations of
 * its default {@code size}: with another size, give JMH their number as {@code -opi}.
 */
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

    /** One worker's part of a program. */
    public interface Part {
        long run(int worker) throws Exception;
    }

    /** Runs a part for each worker, all at the same time, and returns the sum of their results. */
    protected final long sumOverWorkers(Part part) throws InterruptedException, ExecutionException {
        List<Callable<Long>> tasks = IntStream.range(0, workers)
                .<Callable<Long>>mapToObj(worker -> () -> part.run(worker))
                .toList();
        long sum = 0;
        for (Future<Long> result : pool.invokeAll(tasks)) {
            sum += result.get();
        }
        return sum;
    }
}
