package io.mdt.jmh.cluster;

import io.mdt.cluster.Cluster;
import io.mdt.cluster.ClusterQuota;
import io.mdt.jmh.common.AbstractBenchmark;
import io.mdt.jmh.common.NeedsPostgres;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** Threads take one unit at a time from a daily quota that is far from its limit. */
@NeedsPostgres
public class ClusterQuotaBenchmark extends AbstractBenchmark {
    private static final long LIMIT = 1L << 50;

    @Param({MDT, "a conditional UPDATE"})
    public String contender;

    private Server server;
    private Cluster cluster;
    private Callable<Boolean> tryAcquire;

    @Setup
    public void setUp() throws IOException, InterruptedException, SQLException {
        server = new Server(4);
        cluster = Cluster.on(server.pool).open();
        ClusterQuota quota = cluster.quota("calls", LIMIT, Duration.ofDays(1));
        server.update("CREATE TABLE quota AS SELECT 0::bigint AS used");
        String update = "UPDATE quota SET used = used + 1 WHERE used < " + LIMIT;
        tryAcquire = contender.equals(MDT) ? () -> quota.tryAcquire(1) : () -> server.update(update) == 1;
    }

    @Benchmark
    public void acquire() throws Exception {
        if (!tryAcquire.call()) {
            throw new IllegalStateException("a call far from the limit was refused");
        }
    }

    @TearDown
    public void stop() {
        cluster.close();
        server.close();
    }
}
