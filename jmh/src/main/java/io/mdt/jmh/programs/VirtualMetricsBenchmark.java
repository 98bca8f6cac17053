package io.mdt.jmh.programs;

import io.mdt.jmh.common.AbstractBenchmark;
import io.mdt.jmh.common.NeedsVirtualThreads;
import io.mdt.testing.VirtualThreads;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadFactory;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;

/**
 * A {@link Server} with a virtual thread per request. An operation is one request, its thread included. The contender on
 * private views makes every object by plain {@code create()}, and its target is 0.7 of the best rival.
 */
@Threads(1)
@NeedsVirtualThreads
public class VirtualMetricsBenchmark extends AbstractBenchmark {
    static final int REQUESTS = 5_000;

    @Param({MDT, Metrics.PRIVATE_VIEWS, Metrics.ADDERS, Metrics.MICROMETER})
    public String contender;

    /** The requests in a round. */
    @Param("" + REQUESTS)
    public int size;

    private ThreadFactory threads;
    private Server server;

    @Setup
    public void startServer() {
        threads = VirtualThreads.factory();
        server = new Server(contender, size);
    }

    @Benchmark
    @OperationsPerInvocation(REQUESTS)
    public void serve() throws InterruptedException {
        server.serveEachOn(threads);
    }

    @TearDown
    public void checkMetrics() throws InterruptedException, ExecutionException {
        server.checkAndDrop();
    }
}
