package io.mdt.cluster;

import static io.mdt.cluster.Fixture.PATIENCE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.mdt.testing.OwnJvm;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Opening and closing, and all that is refused. */
class OpeningTest {
    @RegisterExtension
    final Fixture fixture = new Fixture();

    @ParameterizedTest
    @EnumSource
    void twentySessionsOpenAnEmptyDatabaseAtOnce(Backend backend) throws Exception {
        Db db = fixture.emptyDb(backend);
        CyclicBarrier start = new CyclicBarrier(20);
        Callable<Void> session = () -> {
            start.await();
            try (Cluster cluster = db.builder().open()) {
                cluster.counter("hits").weakIncrement();
            }
            return null;
        };
        ExecutorService threads = Executors.newCachedThreadPool();

        for (Future<Void> ended : threads.invokeAll(Collections.nCopies(20, session))) {
            ended.get();
        }

        threads.shutdown();
        assertThat(db.total("hits")).isEqualTo(20);
    }

    @Test
    void sqliteFileOfVersionOneOpens() throws Exception {
        Path file = fixture.folder().resolve("copy.db");
        try (InputStream stored = getClass().getResourceAsStream("version-1.db")) {
            Files.copy(stored, file);
        }

        assertHoldsVersionOne(new Db("jdbc:sqlite:" + file));
    }

    @Test
    void postgresDumpOfVersionOneOpens() throws Exception {
        Fixture.sharedServer().execute("CREATE DATABASE version_one");
        Db db = new Db(Fixture.sharedServer().url("version_one"));
        try (InputStream stored = getClass().getResourceAsStream("version-1.sql")) {
            db.execute(new String(stored.readAllBytes(), UTF_8));
        }

        assertHoldsVersionOne(db);
    }

    @ParameterizedTest
    @EnumSource
    void newerVersionIsRefusedByName(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        db.execute("UPDATE mdt_meta SET version = 2");

        assertThatThrownBy(db.builder()::open)
                .isInstanceOf(ClusterException.class)
                .hasMessageContainingAll("version 2", "upgrade");
        assertThat(db.number("SELECT count(*) FROM mdt_sessions")).isZero();
    }

    @Test
    void userWhoMayNotCreateTablesUsesThoseOfAnAdministrator() throws Exception {
        Db admin = fixture.emptyDb(Backend.POSTGRESQL);
        String schema = admin.url().substring(admin.url().lastIndexOf('=') + 1);
        admin.execute("CREATE ROLE app LOGIN; GRANT USAGE ON SCHEMA " + schema + " TO app");
        Db app = new Db(admin.url().replace("user=mdt", "user=app"));
        assertThatThrownBy(app.builder()::open).hasMessageContainingAll("create the tables", "permission denied");

        admin.execute(Files.readString(Path.of("src/main/resources/io/mdt/cluster/postgresql.sql")));
        admin.execute("GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA " + schema + " TO app");
        try (Cluster cluster = fixture.quick(app.builder())) {
            cluster.counter("hits").weakIncrement();
            assertThat(cluster.quota("calls", 5).tryAcquire(5)).isTrue();
            assertThat(cluster.counter("hits").sum(PATIENCE)).isEqualTo(1);
            cluster.drop("hits");
        }

        assertThat(fixture.failures).isEmpty();
    }

    @Test
    void databaseThatCannotStoreEveryKeyIsRefused() throws Exception {
        Fixture.sharedServer().execute("CREATE DATABASE latin ENCODING 'LATIN1' TEMPLATE template0");

        assertThatThrownBy(new Db(Fixture.sharedServer().url("latin")).builder()::open)
                .hasMessageContainingAll("UTF8", "LATIN1");
    }

    @Test
    void anotherDatabaseIsToldWhatToAdd() throws Exception {
        JdbcDataSource h2 = new JdbcDataSource();
        h2.setURL("jdbc:h2:mem:");

        assertThatThrownBy(Cluster.on(h2)::open)
                .isInstanceOf(ClusterException.class)
                .hasMessageContainingAll("H2", "org.postgresql:postgresql", "org.xerial:sqlite-jdbc");
    }

    @Test
    void missingDriverIsNamed() throws Exception {
        List<String> command = OwnJvm.command(Client.class);
        command.replaceAll(part -> part.replace("sqlite-jdbc", "left-out"));
        command.add(fixture.emptyDb(Backend.SQLITE).url());

        assertThatThrownBy(() -> OwnJvm.run(command)).hasMessageContaining("add org.xerial:sqlite-jdbc");
    }

    @Test
    void fileThatCannotBeADatabaseIsNamedAndLeftAlone() throws Exception {
        Path text = Files.writeString(fixture.folder().resolve("notes.txt"), "my notes ".repeat(100));
        Path nowhere = text.resolveSibling("absent").resolve("counts.db");

        for (Path file : List.of(text, nowhere)) {
            assertThatThrownBy(Cluster.inFile(file)::open)
                    .isInstanceOf(ClusterException.class)
                    .hasMessageContaining(file.toString());
        }
        assertThat(text).hasContent("my notes ".repeat(100));
    }

    @Test
    void fileNameIsNoUrl() throws Exception {
        Path file = fixture.folder().resolve("a b%20#?mode=memory&x=.db");

        Cluster.inFile(file).open().close();

        assertThat(file).isNotEmptyFile();
    }

    @ParameterizedTest
    @EnumSource
    void nameBelongsToOneKind(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Cluster first = fixture.manual(db.builder());
        first.counter("hits");
        first.quota("calls", 1);

        for (Cluster cluster : List.of(first, fixture.manual(db.builder()))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> cluster.counterMap("hits"))
                    .withMessageContainingAll("hits", "is a counter,");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> cluster.quota("hits", 1))
                    .withMessageContaining("is a counter,");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> cluster.counter("calls"))
                    .withMessageContaining("is a quota");
        }
    }

    @ParameterizedTest
    @EnumSource
    void textThatCannotBeStoredIsRefusedAndPoisonsNothing(Backend backend) throws Exception {
        Cluster cluster = fixture.manual(fixture.db(backend).builder().maxPendingKeys(1));
        ClusterCounterMap usage = cluster.counterMap("usage");
        Map<String, String> causes = Map.of(
                "a\0b",
                "NUL",
                "a\ud83d",
                "surrogate",
                "\ude00a",
                "surrogate",
                "x".repeat(1025),
                "1,024",
                "\u65e5".repeat(342),
                "1026");

        causes.forEach((text, cause) -> {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> usage.weakIncrement(text))
                    .withMessageContainingAll("key", cause);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> usage.strongCount(text))
                    .withMessageContaining(cause);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> cluster.counter(text))
                    .withMessageContainingAll("name", cause);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> cluster.drop(text))
                    .withMessageContaining(cause);
        });
        usage.weakIncrement("good");

        assertThat(usage.snapshot(PATIENCE)).containsOnly(entry("good", 1L));
    }

    @Test
    void badArgumentsAreRefusedByName() throws Exception {
        Cluster.Builder builder = fixture.db(Backend.SQLITE).builder();
        Cluster cluster = fixture.manual(builder);
        List<Map.Entry<String, Runnable>> calls = List.of(
                entry("interval", () -> builder.syncEvery(Duration.ZERO)),
                entry("timeout", () -> builder.sessionTimeout(Duration.ofSeconds(-1))),
                entry("keys", () -> builder.maxPendingKeys(0)),
                entry("handler", () -> builder.onFailure(null)),
                entry("dataSource", () -> Cluster.on(null)),
                entry("file", () -> Cluster.inFile(null)),
                entry("name", () -> cluster.counter(null)),
                entry("key", () -> cluster.counterMap("usage").weakIncrement(null)),
                entry("timeout", () -> cluster.counter("hits").sum(Duration.ZERO)),
                entry("limit", () -> cluster.quota("calls", -1)),
                entry("window", () -> cluster.quota("calls", 1, Duration.ZERO)),
                entry("window", () -> cluster.quota("calls", 1, Duration.ofNanos(1_500_000))),
                entry("amount", () -> cluster.quota("calls", 1).tryAcquire(-1)),
                entry("limit", () -> cluster.quota("calls", 1).setLimit(-1)));

        for (Map.Entry<String, Runnable> call : calls) {
            assertThatThrownBy(call.getValue()::run)
                    .isInstanceOfAny(IllegalArgumentException.class, NullPointerException.class)
                    .hasMessageStartingWith(call.getKey());
        }
    }

    @ParameterizedTest
    @EnumSource
    void closedClusterRefusesWhatItCouldNotDeliver(Backend backend) throws Exception {
        Cluster cluster = fixture.manual(fixture.db(backend).builder());
        ClusterCounter hits = cluster.counter("hits");
        ClusterCounterMap usage = cluster.counterMap("usage");
        ClusterQuota calls = cluster.quota("calls", 10);
        hits.weakIncrement();

        cluster.close();
        cluster.close();

        List<Runnable> refused = List.of(
                hits::weakIncrement,
                () -> hits.weakAdd(1),
                hits::strongValue,
                () -> usage.weakIncrement("acme"),
                () -> calls.tryAcquire(1),
                cluster::sync,
                () -> cluster.counter("hits"));
        refused.forEach(
                call -> assertThatIllegalStateException().isThrownBy(call::run).withMessage("the cluster is closed"));
        assertThat(hits.weakValue()).isEqualTo(1);
    }

    @ParameterizedTest
    @EnumSource
    void syncThatRacesWithCloseCountsNothingTwice(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        for (int round = 0; round < 5; round++) {
            Cluster cluster = fixture.manual(db.builder());
            cluster.counter("hits").weakIncrement();
            CompletableFuture<Void> syncing = CompletableFuture.runAsync(() -> {
                while (true) {
                    cluster.sync();
                }
            });
            cluster.close();
            assertThatThrownBy(syncing::join).hasCauseInstanceOf(IllegalStateException.class);
        }

        assertThat(db.total("hits")).isEqualTo(5);
        assertThat(db.number("SELECT count(*) FROM mdt_sessions")).isZero();
    }

    private static void assertHoldsVersionOne(Db db) {
        try (Cluster cluster = db.builder().open()) {
            assertThat(cluster.counter("hits").weakValue()).isEqualTo(42);
            assertThat(cluster.counterMap("usage").snapshot(PATIENCE))
                    .containsOnly(entry("acme", 1_000L), entry("\u65e5\u672c", -7L), entry("", Long.MAX_VALUE));
            assertThat(cluster.quota("credits", 1).remaining()).isEqualTo(70);
            assertThat(cluster.quota("calls", 1, Duration.ofDays(1)).remaining())
                    .isEqualTo(500);
            assertThatIllegalArgumentException().isThrownBy(() -> cluster.counter("usage"));
            cluster.counter("hits").weakIncrement();
        }
        assertThat(db.total("hits")).isEqualTo(43);
    }
}
