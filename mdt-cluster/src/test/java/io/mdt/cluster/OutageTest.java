package io.mdt.cluster;

import static io.mdt.cluster.Fixture.PATIENCE;
import static io.mdt.cluster.Fixture.SOON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.mdt.testing.ChildJvm;
import io.mdt.testing.NewThreads;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A database that is away. */
class OutageTest {
    @RegisterExtension
    final Fixture fixture = new Fixture();

    @ParameterizedTest
    @EnumSource
    void updatesGoOnAndAreDeliveredAfterwardsUnasked(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Faults faults = new Faults(db);
        Cluster cluster = fixture.quick(faults.builder().maxPendingKeys(10));
        ClusterCounterMap usage = cluster.counterMap("usage");
        faults.down = true;

        for (int round = 0; round < 3; round++) {
            for (int key = 0; key < 10; key++) {
                usage.weakIncrement("key " + key);
            }
            assertThatThrownBy(cluster::sync)
                    .isInstanceOf(ClusterException.class)
                    .hasCauseInstanceOf(SQLException.class);
            assertThatThrownBy(() -> usage.weakIncrement("new"))
                    .isInstanceOf(ClusterException.class)
                    .hasMessageContaining("maxPendingKeys");
        }
        assertThat(cluster.status().pendingKeys()).isEqualTo(10);
        assertThat(cluster.status().lastFailure().orElseThrow().cause()).hasMessageContaining("the database is down");
        SOON.until(() -> !fixture.failures.isEmpty());
        faults.down = false;

        SOON.until(() -> cluster.status().pendingKeys() == 0);
        assertThat(db.counts("usage").values()).hasSize(10).containsOnly(3L);
        cluster.sync();
        usage.weakIncrement("new");
    }

    @ParameterizedTest
    @EnumSource
    void closeThatFailsKeepsTheUpdatesForAnotherTry(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Faults faults = new Faults(db);
        Cluster cluster = fixture.manual(faults.builder());
        cluster.counter("hits").weakAdd(3);
        faults.down = true;

        assertThatThrownBy(cluster::close)
                .isInstanceOf(ClusterException.class)
                .hasMessageContaining("updates to 1 keys");
        faults.down = false;
        cluster.close();

        assertThat(db.total("hits")).isEqualTo(3);
    }

    @Test
    void failureHandlerThatWaitsForASyncIsRefusedAndSyncsGoOn() throws Exception {
        Db db = fixture.db(Backend.SQLITE);
        Faults faults = new Faults(db);
        AtomicReference<Cluster> self = new AtomicReference<>();
        CompletableFuture<Void> attempt = new CompletableFuture<>();
        self.set(fixture.closeLater(faults.builder()
                .syncEvery(Duration.ofMillis(10))
                .onFailure(failure -> {
                    try {
                        self.get().sync();
                    } catch (IllegalStateException refused) {
                        attempt.complete(null);
                    } catch (ClusterException onAnotherThread) {
                        // A background thread may wait for a sync.
                    }
                })
                .open()));
        ClusterCounter hits = self.get().counter("hits");

        faults.down = true;
        attempt.join();
        hits.weakIncrement();
        faults.down = false;

        SOON.until(() -> db.total("hits") == 1);
    }

    @ParameterizedTest
    @EnumSource
    void batchThatNeverLeftMovesToTheNewSession(Backend backend) throws Exception {
        assertThat(totalAfterTimeout(backend, false)).isEqualTo(111);
        assertThat(reports()).noneMatch(report -> report.contains("not sent again"));
    }

    @ParameterizedTest
    @EnumSource
    void batchInDoubtIsReportedOnceAndNeverSentAgain(Backend backend) throws Exception {
        assertThat(totalAfterTimeout(backend, true)).isEqualTo(111);
        assertThat(reports().filter(report -> report.contains("not sent again")))
                .singleElement()
                .asString()
                .contains("hits[] 10");
    }

    @ParameterizedTest
    @EnumSource
    @Tag("thorough")
    void databaseThatNeverAnswersHoldsUpNoWeakUpdateAndNoCallForEver(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Relay relay = backend == Backend.SQLITE ? null : fixture.closeLater(new Relay(Fixture.sharedServer().port));
        Cluster cluster = fixture.quick((relay == null ? db : relay.inFrontOf(db)).builder());
        ClusterCounter hits = cluster.counter("hits");
        ClusterQuota calls = cluster.quota("calls", 100);

        try (Connection hog = db.connect();
                Statement statement = hog.createStatement()) {
            if (relay == null) {
                statement.execute("BEGIN IMMEDIATE");
            } else {
                relay.silent = true;
            }
            CompletableFuture<Void> syncing = CompletableFuture.runAsync(cluster::sync, NewThreads.ONE_PER_TASK);
            for (int update = 0; update < 100_000; update++) {
                hits.weakIncrement();
            }
            assertThat(hits.weakValue()).isEqualTo(100_000);
            assertThat(syncing).isNotDone();
            assertThat(calls.tryAcquire(1)).isFalse();
            assertThatThrownBy(() -> hits.sum(Duration.ofMillis(100))).isInstanceOf(ClusterException.class);
            assertThatThrownBy(syncing::join).hasCauseInstanceOf(ClusterException.class);
            assertThatThrownBy(cluster::close).isInstanceOf(ClusterException.class);
        }
        if (relay != null) {
            relay.silent = false;
        }
        cluster.close();

        assertThat(db.total("hits")).isEqualTo(100_000);
    }

    @Test
    void noTransactionWaitsForTheClient() throws Exception {
        Relay relay = fixture.closeLater(new Relay(Fixture.sharedServer().port));
        HikariConfig config = new HikariConfig();
        config.setJdbcUrl(relay.inFrontOf(fixture.db(Backend.POSTGRESQL)).url());
        config.setMaximumPoolSize(1);
        Cluster cluster = fixture.quick(Cluster.on(fixture.closeLater(new HikariDataSource(config))));

        // The driver changes its ways once it has run a statement five times.
        for (int round = 0; round < 10; round++) {
            cluster.counter("hits").weakIncrement();
            assertThat(cluster.counter("hits").sum(PATIENCE)).isEqualTo(1);
            assertThat(cluster.quota("calls", 10).tryAcquire(10)).isTrue();
            cluster.drop("hits");
            cluster.drop("calls");
        }

        // With these the server says that it is ready for the client: idle, or within a transaction.
        assertThat(relay.answers().contains("Z\0\0\0\5I")).isTrue();
        assertThat(relay.answers().contains("Z\0\0\0\5T")).isFalse();
    }

    @ParameterizedTest
    @EnumSource
    @Tag("thorough")
    void longOutageFitsInASmallHeap(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        ChildJvm client = fixture.child(Client.class, db.url());

        client.send("outage");
        long accepted = Long.parseLong(client.await("accepted"));
        client.send("close");
        client.await("closed");

        assertThat(db.counts("usage")).hasSize(Client.MOST_PENDING_KEYS);
        assertThat(db.number("SELECT sum(value) FROM mdt_counts"))
                .isEqualTo(accepted)
                .isGreaterThan(2_000_000);
    }

    @ParameterizedTest
    @EnumSource
    void staleConnectionAfterATimeoutPutsNoBatchInDoubt(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Faults faults = new Faults(db);
        Cluster cluster =
                fixture.open(faults.builder().syncEvery(Fixture.NEVER).sessionTimeout(Duration.ofMillis(400)));
        ClusterCounter hits = cluster.counter("hits");
        faults.down = true;
        hits.weakAdd(10);
        assertThatThrownBy(cluster::sync).isInstanceOf(ClusterException.class);
        try (Cluster other = db.builder().open()) {
            other.counter("hits").sum(PATIENCE);
        }
        AtomicBoolean stale = new AtomicBoolean(true);
        faults.hook = step -> {
            if (stale.getAndSet(false)) {
                step.cut();
            }
        };

        faults.down = false;
        cluster.close();

        assertThat(db.total("hits")).isEqualTo(10);
        assertThat(reports()).anyMatch(report -> report.contains("has timed out"));
    }

    @Test
    @Tag("thorough")
    void clientThatStallsWhileItSendsABatchHoldsUpNobody() throws Exception {
        Db db = fixture.db(Backend.POSTGRESQL);
        Relay relay = fixture.closeLater(new Relay(Fixture.sharedServer().port));
        Cluster stalling = fixture.open(
                relay.inFrontOf(db).builder().syncEvery(Fixture.NEVER).sessionTimeout(Duration.ofSeconds(2)));
        for (int key = 0; key < 10_000; key++) {
            stalling.counterMap("usage").weakIncrement("key " + key);
        }
        CountDownLatch resumed = relay.stallAt("key 500");
        CompletableFuture<Void> syncing = CompletableFuture.runAsync(stalling::sync);
        SOON.until(() -> relay.isStalling);

        try (Connection connection = db.connect();
                Statement statement = connection.createStatement()) {
            statement.execute("SELECT 1 FROM mdt_sessions FOR UPDATE NOWAIT");
        } finally {
            resumed.countDown();
        }

        syncing.join();
        assertThat(db.counts("usage")).hasSize(10_000);
    }

    @Test
    @Tag("thorough")
    void sqliteTransactionThatOutlastsItsCallerIsNotLeftHalfDoneInAPool() throws Exception {
        Db db = fixture.db(Backend.SQLITE);
        Faults faults = new Faults(db);
        HikariConfig config = new HikariConfig();
        config.setDataSource(faults.dataSource());
        config.setAutoCommit(false);
        config.setMaximumPoolSize(1);
        Cluster cluster = fixture.manual(Cluster.on(fixture.closeLater(new HikariDataSource(config))));
        cluster.counter("first").weakIncrement();
        cluster.counter("second").weakIncrement();
        CompletableFuture<Void> resumed = new CompletableFuture<>();
        faults.hook = step -> {
            if (step.answered() && step.sql().contains("INSERT INTO mdt_totals")) {
                resumed.join();
            }
        };

        assertThatThrownBy(cluster::sync).hasMessageContaining("did not answer in time");
        resumed.complete(null);
        cluster.close();

        assertThat(List.of(db.total("first"), db.total("second"))).containsOnly(1L);
    }

    /** Has a session time out while it is cut off, with or without an unanswered batch of 10. Returns the final total. */
    private long totalAfterTimeout(Backend backend, boolean withUnansweredBatch) throws Exception {
        Db db = fixture.db(backend);
        Faults faults = new Faults(db);
        Cluster cluster =
                fixture.open(faults.builder().syncEvery(Fixture.NEVER).sessionTimeout(Duration.ofMillis(400)));
        ClusterCounter hits = cluster.counter("hits");
        hits.weakAdd(1);
        cluster.sync();
        faults.down = !withUnansweredBatch;
        faults.hook = step -> {
            if (withUnansweredBatch && step.isCommitOfBatch()) {
                faults.down = true;
                step.cut();
            }
        };
        hits.weakAdd(10);
        assertThatThrownBy(cluster::sync).isInstanceOf(ClusterException.class);
        hits.weakAdd(100);
        try (Cluster other = db.builder().open()) {
            other.counter("hits").sum(PATIENCE);
        }

        faults.hook = step -> {};
        faults.down = false;
        assertThat(hits.strongValue()).isEqualTo(111);
        cluster.close();
        return db.total("hits");
    }

    private Stream<String> reports() {
        return fixture.failures.stream().map(Throwable::getMessage);
    }
}
