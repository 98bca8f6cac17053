package io.mdt.jmh.programs;

import io.mdt.jmh.common.NeedsVirtualThreads;
import io.mdt.testing.VirtualThreads;

/** The same once a round of requests has been served by virtual threads, which have ended. */
@NeedsVirtualThreads
public class VirtualMetricsMemoryBenchmark extends MetricsMemoryBenchmark {
    @Override
    void serveRound(Server server) throws InterruptedException {
        server.serveEachOn(VirtualThreads.factory());
    }
}
