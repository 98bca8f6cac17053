package io.mdt.jmh.cluster;

import io.mdt.cluster.Cluster;
import io.mdt.cluster.ClusterCounterMap;
import io.mdt.jmh.common.AbstractBenchmark;
import io.mdt.jmh.common.LongWarmup;
import io.mdt.jmh.common.NeedsPostgres;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * Each thread is a session. It adds one to the same {@code size} keys as all others, and syncs, in a table that has
 * {@code stored} more keys. An operation is one sync. The rival upserts the keys in one sorted statement, and may count twice.
 */
@NeedsPostgres
@LongWarmup(millis = 8000)
@OutputTimeUnit(TimeUnit.SECONDS)
public class SyncBenchmark extends AbstractBenchmark {
    @Param({MDT, "an upsert for each key"})
    public String contender;

    @Param("1000")
    public int size;

    @Param("0")
    public int stored;

    private final LongAdder syncs = new LongAdder();
    private final List<Cluster> clusters = new CopyOnWriteArrayList<>();
    private Server server;
    private String[] keys;

    /** One thread's session. */
    @State(Scope.Thread)
    public static class Session {
        Cluster cluster;
        ClusterCounterMap usage;

        @Setup
        public void open(SyncBenchmark shared) {
            cluster =
                    Cluster.on(shared.server.pool).syncEvery(Duration.ofDays(1)).open();
            usage = cluster.counterMap("usage");
            shared.clusters.add(cluster);
        }
    }

    @Setup
    public void setUp(BenchmarkParams params) throws IOException, InterruptedException, SQLException {
        server = new Server(params.getThreads() + 2);
        keys = IntStream.range(0, size)
                .mapToObj(key -> "tenant-" + key)
                .sorted()
                .toArray(String[]::new);
        Cluster.on(server.pool).open().close();
        server.update(
                "INSERT INTO mdt_totals SELECT 'usage', 'other-' || n, 0 FROM generate_series(1, " + stored + ") AS n");
        server.update("ANALYZE");
    }

    @Benchmark
    public void sync(Session session) throws SQLException {
        if (contender.equals(MDT)) {
            for (String key : keys) {
                session.usage.weakIncrement(key);
            }
            session.cluster.sync();
        } else {
            upsert();
        }
        syncs.increment();
    }

    private void upsert() throws SQLException {
        try (Connection connection = server.pool.getConnection();
                PreparedStatement statement =
                        connection.prepareStatement("INSERT INTO mdt_totals SELECT 'usage', unnest(?), 1 "
                                + "ON CONFLICT (name, key) DO UPDATE SET value = mdt_totals.value + excluded.value")) {
            statement.setArray(1, connection.createArrayOf("text", keys));
            statement.executeUpdate();
        }
    }

    @TearDown
    public void check() throws SQLException {
        try (Server closing = server) {
            clusters.forEach(Cluster::close);
            checkTotal("increments", syncs.sum() * size, closing.number("SELECT sum(value) FROM mdt_counts"));
        }
    }
}
