package io.mdt.jmh.programs;

import java.util.concurrent.ExecutionException;
import org.openjdk.jmh.annotations.Param;

/** What a {@link Server}'s metrics hold just before a scrape, once every thread of its pool has served requests. */
public class MetricsMemoryBenchmark extends AbstractMemoryBenchmark {
    @Param({MDT, Metrics.ADDERS, Metrics.MICROMETER})
    public String contender;

    /** The requests in a round. */
    @Param("" + PoolMetricsBenchmark.REQUESTS)
    public int size;

    @Override
    AutoCloseable createAndUse() throws InterruptedException, ExecutionException {
        Server server = new Server(contender, size);
        server.stopScraping();
        serveRound(server);
        return server::checkAndDrop;
    }

    void serveRound(Server server) throws InterruptedException, ExecutionException {
        onEveryWorker(worker -> server.servePart(worker, workers));
    }
}
