package io.mdt.jmh.cluster;

import io.mdt.cluster.Cluster;
import io.mdt.jmh.common.AbstractBenchmark;
import io.mdt.jmh.common.NeedsPostgres;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.atomic.LongAdder;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** Threads increment one counter, which syncs every 100 ms. The rival stores nothing. */
@NeedsPostgres
public class ClusterCounterBenchmark extends AbstractBenchmark {
    private static final int INCREMENTS = 10_000;

    @Param({MDT, "LongAdder"})
    public String contender;

    private final LongAdder made = new LongAdder();
    private final LongAdder adder = new LongAdder();
    private Server server;
    private Cluster cluster;
    private Runnable increment;

    @Setup
    public void setUp() throws IOException, InterruptedException {
        server = new Server(2);
        cluster = Cluster.on(server.pool)
                .syncEvery(Duration.ofMillis(contender.equals(MDT) ? 100 : Long.MAX_VALUE))
                .open();
        increment = contender.equals(MDT) ? cluster.counter("hits")::weakIncrement : adder::increment;
    }

    @Benchmark
    @OperationsPerInvocation(INCREMENTS)
    public void count() {
        for (int done = 0; done < INCREMENTS; done++) {
            increment.run();
        }
        made.add(INCREMENTS);
    }

    @TearDown
    public void check() throws SQLException {
        try (Server closing = server) {
            cluster.close();
            checkTotal("increments", made.sum(), adder.sum() + closing.number("SELECT value FROM mdt_counts"));
        }
    }
}
