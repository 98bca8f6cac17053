package io.mdt.jmh.programs;

import io.mdt.jmh.common.VirtualThreads;

/** The same once a round of requests has been served by virtual threads, which have ended. */
@VirtualThreads.Needed
public class VirtualMetricsMemoryBenchmark extends MetricsMemoryBenchmark {
    @Override
    void serveRound(Server server) throws InterruptedException {
        server.serveEachOn(VirtualThreads.factory());
    }
}
