package io.mdt.examples.metering;

import io.mdt.cluster.Cluster;
import io.mdt.cluster.ClusterCounterMap;
import io.mdt.cluster.ClusterQuota;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.postgresql.ds.PGSimpleDataSource;

/** One instance of an API. It serves made-up calls, and prints how many it has granted so far. */
public final class ApiServer {
    static final List<String> TENANTS = List.of("acme", "globex", "initech");
    static final long DAILY_LIMIT = 5_000;
    static final int CALLS = 6_000;
    static final int CALLS_PER_REPORT = 500;

    private final Cluster cluster;
    private final String prefix;

    private ApiServer(Cluster cluster, String prefix) {
        this.cluster = cluster;
        this.prefix = prefix;
    }

    /** Takes a file or a JDBC URL, a prefix for the names, and after how many calls it is to hang. */
    public static void main(String[] args) throws InterruptedException {
        int hangAfter = Integer.parseInt(args[2]);
        try (Cluster cluster = open(args[0])) {
            ApiServer server = new ApiServer(cluster, args[1]);
            long granted = 0;
            for (int call = 1; call <= CALLS; call++) {
                // The first tenant makes half of the calls, which is more than its quota allows.
                granted += server.serve(TENANTS.get(call % 2 == 0 ? 0 : 1 + call / 2 % 2)) ? 1 : 0;
                if (call % CALLS_PER_REPORT == 0) {
                    System.out.println(granted);
                    Thread.sleep(call == hangAfter ? Long.MAX_VALUE : 100);
                }
            }
        }
    }

    static Cluster open(String database) {
        Cluster.Builder builder;
        if (database.startsWith("jdbc:")) {
            PGSimpleDataSource dataSource = new PGSimpleDataSource();
            dataSource.setUrl(database);
            builder = Cluster.on(dataSource);
        } else {
            builder = Cluster.inFile(Path.of(database));
        }
        return builder.syncEvery(Duration.ofMillis(250))
                .sessionTimeout(Duration.ofSeconds(4))
                .open();
    }

    private boolean serve(String tenant) {
        ClusterCounterMap usage = cluster.counterMap(prefix + "usage");
        ClusterQuota calls = cluster.quota(prefix + "calls:" + tenant, DAILY_LIMIT, Duration.ofDays(1));
        if (!calls.tryAcquire(1)) {
            return false;
        }
        usage.weakIncrement(tenant);
        return true;
    }
}
