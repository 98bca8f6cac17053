package io.mdt.examples.metering;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.mdt.cluster.Cluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** Starts three {@link ApiServer}s, kills one, and prints what was counted and what that one lost. */
public final class Metering {
    private static final int SERVERS = 3;
    private static final int CALLS_BEFORE_THE_KILL = 2_500;

    private Metering() {}

    /** Takes a JDBC URL of PostgreSQL, or nothing for a temporary SQLite file. It drops what it has stored. */
    public static void main(String[] args) throws IOException, InterruptedException {
        if (args.length > 1 || (args.length == 1 && !args[0].startsWith("jdbc:postgresql:"))) {
            throw new IllegalArgumentException("the only argument is a URL that starts with jdbc:postgresql:");
        }
        if (args.length == 1) {
            run(args[0]);
            return;
        }
        Path file = Files.createTempFile("metering", ".db");
        try {
            run(file.toString());
        } finally {
            Files.delete(file);
        }
    }

    private static void run(String database) throws IOException, InterruptedException {
        String prefix = "example-" + UUID.randomUUID() + ":";
        List<Process> servers = new ArrayList<>();
        try (Cluster cluster = ApiServer.open(database)) {
            for (int server = 0; server < SERVERS; server++) {
                servers.add(start(database, prefix, server == 0 ? CALLS_BEFORE_THE_KILL : 0));
            }
            long byKilled = grantedAfter(CALLS_BEFORE_THE_KILL, servers.get(0));
            servers.get(0).destroyForcibly().waitFor();
            long byOthers = 0;
            for (Process survivor : servers.subList(1, SERVERS)) {
                byOthers += grantedAfter(ApiServer.CALLS, survivor);
                survivor.waitFor();
            }

            Map<String, Long> usage = cluster.counterMap(prefix + "usage").snapshot(Duration.ofSeconds(30));
            for (String tenant : ApiServer.TENANTS) {
                System.out.println(tenant + ": " + usage.getOrDefault(tenant, 0L) + " calls counted, of at most "
                        + ApiServer.DAILY_LIMIT);
                cluster.drop(prefix + "calls:" + tenant);
            }
            cluster.drop(prefix + "usage");
            long counted = usage.values().stream().mapToLong(Long::longValue).sum();
            System.out.println("The two that closed granted " + byOthers + " calls.");
            System.out.println("The killed one granted " + byKilled + ", and lost the "
                    + (byKilled + byOthers - counted) + " since its last sync.");
        } finally {
            servers.forEach(Process::destroyForcibly);
        }
    }

    private static Process start(String database, String prefix, int hangAfter) throws IOException {
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--enable-native-access=ALL-UNNAMED",
                        "-classpath",
                        System.getProperty("java.class.path"),
                        ApiServer.class.getName(),
                        database,
                        prefix,
                        Integer.toString(hangAfter))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    /** Waits until a server has had so many calls, and returns how many of them it granted. */
    private static long grantedAfter(int calls, Process server) {
        return server.inputReader(UTF_8)
                .lines()
                .skip(calls / ApiServer.CALLS_PER_REPORT - 1)
                .mapToLong(Long::parseLong)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("a server has ended early"));
    }
}
