package io.mdt.cluster;

import static io.mdt.cluster.Fixture.SOON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.testing.Postgres;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** PostgreSQL servers that are killed. */
class FailoverTest {
    @RegisterExtension
    final Fixture fixture = new Fixture();

    @Test
    @Tag("thorough")
    void serverKilledAndRestartedLosesNothingEvenIfItCommitsLazily() throws Exception {
        Postgres server = fixture.ownServer();
        server.execute("ALTER ROLE mdt SET synchronous_commit = off");
        Db db = new Db(server.url());
        Load load = fixture.closeLater(new Load(fixture, new Faults(db)));

        for (int crash = 0; crash < 3; crash++) {
            load.awaitProgress();
            server.kill();
            server.start();
        }
        load.awaitProgress();

        load.auditCounts(db);
        load.auditQuota(db);
    }

    @Test
    @Tag("thorough")
    void failoverToASynchronousStandbyKeepsCountsAndQuota() throws Exception {
        Postgres primary = fixture.ownServer();
        Postgres standby = fixture.closeLater(primary.createStandby());
        makeSynchronous(primary);
        Faults faults = new Faults(new Db(primary.url()));
        Load load = fixture.closeLater(new Load(fixture, faults));
        load.awaitProgress();

        primary.kill();
        Db db = promote(standby, faults);
        load.awaitProgress();

        load.auditCounts(db);
        load.auditQuota(db);
    }

    @Test
    @Tag("thorough")
    void failoverToALaggingStandbyIsMadeUpForByReplay() throws Exception {
        Postgres primary = fixture.ownServer();
        Faults faults = new Faults(new Db(primary.url()));
        Load load = fixture.closeLater(new Load(fixture, faults));
        load.awaitProgress();
        Postgres standby = laggingStandby(primary);
        load.awaitProgress();
        Cluster unknownToStandby = fixture.manual(faults.builder());
        unknownToStandby.counter("late").weakAdd(7);
        unknownToStandby.sync();
        long acknowledged = new Db(primary.url()).total("hits");

        primary.kill();
        standby.start();
        assertThat(new Db(standby.url()).total("hits")).isLessThan(acknowledged);
        Db db = promote(standby, faults);
        load.awaitProgress();
        unknownToStandby.close();

        load.auditCounts(db);
        assertThat(db.total("late")).isEqualTo(7);
    }

    @Test
    @Tag("thorough")
    void lossThatIsTooOldToReplayIsReported() throws Exception {
        Postgres primary = fixture.ownServer();
        Faults faults = new Faults(new Db(primary.url()));
        Cluster cluster = fixture.manual(faults.builder());
        ClusterCounterMap usage = cluster.counterMap("usage");
        Postgres standby = laggingStandby(primary);
        for (int batch = 0; batch < 12; batch++) {
            for (int key = 0; key < 500; key++) {
                usage.weakIncrement(key + "x".repeat(1000));
            }
            cluster.sync();
        }

        primary.kill();
        standby.start();
        Db db = promote(standby, faults);
        cluster.close();

        assertThat(db.counts("usage").values()).hasSize(500).containsOnly(8L);
        assertThat(fixture.failures).anyMatch(failure -> failure.getMessage().contains("4 of them are too old"));
    }

    @Test
    @Tag("thorough")
    void commitThatStopsWaitingForItsStandbyIsNotTakenForDurable() throws Exception {
        Postgres primary = fixture.ownServer();
        Postgres standby = fixture.closeLater(primary.createStandby());
        makeSynchronous(primary);
        Db db = new Db(primary.url());
        Cluster cluster = fixture.manual(db.builder());
        cluster.counter("hits").weakAdd(5);
        standby.kill();

        CompletableFuture<Void> syncing = CompletableFuture.runAsync(cluster::sync);
        SOON.until(() -> {
            db.execute("SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE wait_event = 'SyncRep'");
            return syncing.isDone();
        });

        assertThatThrownBy(syncing::join).hasMessageContaining("may not be durable");
        standby.start();
        cluster.close();
        assertThat(db.total("hits")).isEqualTo(5);
        SOON.until(() -> new Db(standby.url()).total("hits") == 5);
    }

    private static void makeSynchronous(Postgres primary) throws SQLException {
        primary.execute("ALTER SYSTEM SET synchronous_standby_names = '*'");
        primary.execute("SELECT pg_reload_conf()");
        SOON.until(
                () -> new Db(primary.url()).number("SELECT count(*) FROM pg_stat_replication WHERE sync_state = 'sync'")
                        == 1);
    }

    private static Db promote(Postgres standby, Faults faults) throws SQLException {
        standby.execute("SELECT pg_promote()");
        Db db = new Db(standby.url());
        faults.pointAt(db);
        return db;
    }

    /** Returns a standby that is stopped, and has all that the primary has now. */
    private Postgres laggingStandby(Postgres primary) throws Exception {
        Postgres standby = fixture.closeLater(primary.createStandby());
        standby.kill();
        return standby;
    }
}
