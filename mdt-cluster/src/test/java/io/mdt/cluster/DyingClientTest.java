package io.mdt.cluster;

import static io.mdt.cluster.Fixture.PATIENCE;
import static io.mdt.cluster.Fixture.SOON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.mdt.testing.ChildJvm;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Processes that are killed or paused. */
class DyingClientTest {
    @RegisterExtension
    final Fixture fixture = new Fixture();

    @ParameterizedTest
    @EnumSource
    void killedClientLosesOnlyWhatItHadNotSyncedAndLeavesNoRow(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        ChildJvm client = fixture.child(Client.class, db.url());
        client.send("add 5\nsync\nacquire 10\nadd 70\necho ready");
        client.await("ready");

        client.kill();

        Cluster survivor = fixture.manual(db.builder());
        assertThat(survivor.counter("hits").sum(PATIENCE)).isEqualTo(5);
        assertThat(db.number("SELECT count(*) FROM mdt_leases")).isZero();
        assertThat(db.number("SELECT count(*) FROM mdt_sessions")).isEqualTo(1);
        assertThat(survivor.quota("calls", Client.LIMIT).remaining()).isBetween(900L, 990L);
    }

    @ParameterizedTest
    @EnumSource
    @Tag("thorough")
    void clientKilledAtAnyStepLeavesWholeBatches(Backend backend) throws Exception {
        int step = 1;
        while (auditAfterDeathAt(step, backend)) {
            step++;
        }

        assertThat(step).isGreaterThan(6);
    }

    @ParameterizedTest
    @EnumSource
    @Tag("thorough")
    void clientPausedPastItsTimeoutReportsTheBatchInDoubtAndGoesOn(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        ChildJvm client = fixture.child(Client.class, db.url());
        client.send("acquire 500\nadd 5\nlose-reply\nsync");
        client.await("committed");
        client.pause();
        Cluster other = fixture.quick(db.builder());
        assertThat(other.counter("hits").sum(PATIENCE)).isEqualTo(5);
        assertThat(other.quota("calls", Client.LIMIT).tryAcquire(300)).isTrue();

        client.resume();
        client.send("go on");

        assertThat(client.await("failure the session timed out")).contains("hits[] 5", "usage[acme] 5");
        client.send("add 70\nacquire 201\nclose\nexit");
        assertThat(client.awaitEnd()).contains("closed").doesNotContain("granted");
        assertThat(db.total("hits")).isEqualTo(75);
        assertThat(db.counts("usage")).containsOnly(entry("acme", 75L));
    }

    @Test
    @Tag("thorough")
    void folderKilledInTheMiddleOfAFoldLosesNothing() throws Exception {
        Db db = fixture.db(Backend.POSTGRESQL);
        try (Cluster cluster = db.builder().open()) {
            cluster.counter("hits").weakAdd(1);
        }
        String waiting = "FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND query LIKE '%WITH oldest%'";
        ChildJvm folder = fixture.child(Client.class, db.url());

        try (Connection obstacle = db.connect();
                Statement statement = obstacle.createStatement()) {
            statement.execute("BEGIN; UPDATE mdt_totals SET value = value");
            folder.send("add 10\nsync");
            SOON.until(() -> db.number("SELECT count(*) " + waiting) == 1);
            folder.kill();
            db.execute("SELECT pg_terminate_backend(pid) " + waiting);
        }

        assertThat(db.total("hits")).isEqualTo(11);
        fixture.quick(db.builder());
        SOON.until(() -> db.number("SELECT count(*) FROM mdt_deltas") == 0);
        assertThat(db.total("hits")).isEqualTo(11);
        assertThat(db.counts("usage")).containsOnly(entry("acme", 10L));
    }

    /** Returns false if the client got to its end, having fewer steps. */
    private boolean auditAfterDeathAt(int step, Backend backend) throws Exception {
        Db db = fixture.db(backend);
        ChildJvm client = fixture.child(Client.class, db.url());
        client.send(String.join("\n", "add 5", "die-at " + step, "sync", "acquire 600", "add 70", "close", "exit"));
        List<String> said = client.awaitEnd();

        long atLeast = said.contains("closed") ? 75 : said.contains("synced") ? 5 : 0;
        assertThat(db.total("hits")).as("death at %d", step).isIn(0L, 5L, 75L).isGreaterThanOrEqualTo(atLeast);
        assertThat(db.counts("usage").getOrDefault("acme", 0L)).isEqualTo(db.total("hits"));
        try (Cluster survivor = db.builder().open()) {
            assertThat(survivor.quota("calls", Client.LIMIT).remaining())
                    .isLessThanOrEqualTo(said.contains("granted") ? 400 : Client.LIMIT);
        }
        return !said.contains("closed");
    }
}
