package io.mdt.cluster;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.mdt.testing.ChildJvm;
import io.mdt.testing.Folders;
import io.mdt.testing.Postgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Makes a test's databases and clusters, and closes them afterwards. */
final class Fixture implements AfterEachCallback {
    /** No speed limit: it only turns a hang into a failure. */
    static final Duration PATIENCE = Duration.ofMinutes(1);

    static final Duration NEVER = Duration.ofDays(1);
    static final ConditionFactory SOON = Awaitility.await()
            .pollDelay(Duration.ZERO)
            .pollInterval(Duration.ofMillis(10))
            .atMost(PATIENCE)
            .pollInSameThread()
            .dontCatchUncaughtExceptions();

    private static final AtomicInteger SCHEMAS = new AtomicInteger();
    private static Postgres sharedServer;
    private static boolean hasSaidSkipped;

    /** What the clusters have handed to {@code onFailure}. */
    final List<Throwable> failures = new CopyOnWriteArrayList<>();

    private final Deque<AutoCloseable> toClose = new ConcurrentLinkedDeque<>();

    /** Returns the server that tests share unless they harm it. It is stopped when the JVM ends. */
    static synchronized Postgres sharedServer() throws Exception {
        assumePostgres();
        if (sharedServer == null) {
            sharedServer = Postgres.create();
        }
        return sharedServer;
    }

    private static synchronized void assumePostgres() {
        if (!Postgres.isInstalled() && !hasSaidSkipped) {
            hasSaidSkipped = true;
            System.out.println("Skipping the PostgreSQL half of the tests: " + Postgres.MISSING);
        }
        assumeTrue(Postgres.isInstalled(), Postgres.MISSING);
    }

    Postgres ownServer() throws Exception {
        assumePostgres();
        return closeLater(Postgres.create());
    }

    Db emptyDb(Backend backend) throws Exception {
        if (backend == Backend.SQLITE) {
            return new Db("jdbc:sqlite:" + folder().resolve("counts.db"));
        }
        String schema = "test" + SCHEMAS.incrementAndGet();
        sharedServer().execute("CREATE SCHEMA " + schema);
        return new Db(sharedServer().url() + "&currentSchema=" + schema);
    }

    /** Returns one that has the tables, and a file that is in write-ahead mode. */
    Db db(Backend backend) throws Exception {
        Db db = emptyDb(backend);
        db.builder().open().close();
        return db;
    }

    Path folder() throws IOException {
        Path folder = Files.createTempDirectory("mdt-cluster");
        closeLater((AutoCloseable) () -> Folders.delete(folder));
        return folder;
    }

    /** Opens a cluster that syncs only when it is told to. */
    Cluster manual(Cluster.Builder builder) {
        return open(builder.syncEvery(NEVER).sessionTimeout(NEVER));
    }

    Cluster quick(Cluster.Builder builder) {
        return open(builder.syncEvery(Duration.ofMillis(20)));
    }

    Cluster open(Cluster.Builder builder) {
        return closeLater(builder.onFailure(failures::add).open());
    }

    ChildJvm child(Class<?> program, String... arguments) throws IOException {
        return closeLater(ChildJvm.start(program, List.of("-Xmx48m"), arguments));
    }

    <T extends AutoCloseable> T closeLater(T resource) {
        toClose.push(resource);
        return resource;
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        Exception first = null;
        for (AutoCloseable resource : toClose) {
            try {
                resource.close();
            } catch (Exception failure) {
                first = first == null ? failure : first;
            }
        }
        if (first != null) {
            throw first;
        }
    }
}
