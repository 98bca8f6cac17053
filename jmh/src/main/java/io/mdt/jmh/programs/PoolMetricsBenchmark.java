package io.mdt.jmh.programs;

import io.mdt.jmh.common.AbstractProgramBenchmark;
import java.util.concurrent.ExecutionException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/**
 * A {@link Server} on a pool of threads. An operation is one request. A task is a thousand of them when there are 200
 * workers, or the pool's own hand-over would be all that is measured.
 */
public class PoolMetricsBenchmark extends AbstractProgramBenchmark {
    static final int REQUESTS = 200_000;

    @Param({MDT, Metrics.PRIVATE_VIEWS, Metrics.ADDERS, Metrics.MICROMETER})
    public String contender;

    /** The requests in a round. */
    @Param("" + REQUESTS)
    public int size;

    private Server server;

    @Setup
    public void startServer() {
        server = new Server(contender, size);
    }

    @Benchmark
    @OperationsPerInvocation(REQUESTS)
    public void serve() throws InterruptedException, ExecutionException {
        checkTotal("requests", size, sumOverWorkers(worker -> server.servePart(worker, workers)));
    }

    @TearDown
    public void checkMetrics() throws InterruptedException, ExecutionException {
        server.checkAndDrop();
    }
}
