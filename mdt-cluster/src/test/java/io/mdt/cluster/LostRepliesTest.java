package io.mdt.cluster;

import static io.mdt.cluster.Fixture.PATIENCE;
import static io.mdt.cluster.Fixture.SOON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Connections that are cut, and replies that are lost after the commit. */
class LostRepliesTest {
    @RegisterExtension
    final Fixture fixture = new Fixture();

    @ParameterizedTest
    @EnumSource
    void batchWhoseReplyIsLostIsCountedOnce(Backend backend) throws Exception {
        Db db = fixture.db(backend);

        assertThat(countWhileRepliesAreLost(db, new Faults(db))).isEqualTo(10);
    }

    @ParameterizedTest
    @EnumSource
    void twinWithoutDeduplicationIsCaught(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Faults faults = new Faults(db);
        faults.rewrite = sql -> sql.replace("AND batch = ?", "AND batch >= ?");

        assertThat(countWhileRepliesAreLost(db, faults)).isEqualTo(20);
    }

    @ParameterizedTest
    @EnumSource
    void leaseAndReturnWhoseRepliesAreLostAreMadeOnce(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Faults faults = new Faults(db);
        AtomicInteger commits = new AtomicInteger();
        faults.hook = step -> {
            if (step.isCommitOf("INSERT INTO mdt_leases") && commits.incrementAndGet() % 2 == 1) {
                step.cut();
            }
        };

        try (Cluster cluster = fixture.manual(faults.builder())) {
            for (int call = 0; call < 100; call++) {
                assertThat(cluster.quota("calls", 10_000).tryAcquire(1)).isTrue();
            }
        }

        assertThat(commits).hasValueGreaterThanOrEqualTo(4);
        assertThat(db.number("SELECT leased FROM mdt_quotas")).isEqualTo(100);
    }

    @ParameterizedTest
    @EnumSource
    void strongReadCountsOnceABatchThatWasStoredWithoutAnAnswer(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Faults faults = new Faults(db);
        Cluster cluster = fixture.manual(faults.builder());
        ClusterCounter hits = cluster.counter("hits");
        hits.weakAdd(5);
        faults.hook = step -> {
            if (step.isCommitOfBatch()) {
                step.cut();
            }
        };
        assertThatThrownBy(cluster::sync).isInstanceOf(ClusterException.class);
        hits.weakAdd(1);

        assertThat(db.total("hits")).isEqualTo(5);
        assertThat(hits.strongValue()).isEqualTo(6);
        assertThat(hits.weakValue()).isEqualTo(6);
        faults.hook = step -> {};
    }

    @ParameterizedTest
    @EnumSource
    @Tag("thorough")
    void connectionCutAtAnyStepChangesNoTotal(Backend backend) throws Exception {
        int step = 1;
        while (survivesCutAt(step, false, backend)) {
            step++;
        }

        assertThat(step).isGreaterThan(30);
    }

    @ParameterizedTest
    @EnumSource
    @Tag("thorough")
    void outageThatBeginsAtAnyStepChangesNoTotal(Backend backend) throws Exception {
        int step = 1;
        while (survivesCutAt(step, true, backend)) {
            step++;
        }

        assertThat(step).isGreaterThan(30);
    }

    @Test
    void limitAndDropThatArriveAfterTheirRetriesChangeNothing() throws Exception {
        Db db = fixture.db(Backend.POSTGRESQL);
        Faults faults = new Faults(db);
        Cluster cluster = fixture.manual(faults.builder());
        ClusterQuota calls = cluster.quota("calls", 5);

        Callable<?> lateLimit = faults.delayNext("SET quota_limit", () -> calls.setLimit(1000));
        calls.setLimit(10);
        Callable<?> lateDrop = faults.delayNext("DELETE FROM mdt_totals", () -> cluster.drop("hits"));
        cluster.counter("hits").weakAdd(3);
        cluster.sync();
        lateLimit.call();
        lateDrop.call();

        assertThat(calls.remaining()).isEqualTo(10);
        assertThat(db.total("hits")).isEqualTo(3);
    }

    @Test
    void startOfASessionThatArrivesAfterItsEndMakesNothingCountTwice() throws Exception {
        Db db = fixture.db(Backend.POSTGRESQL);
        Faults faults = new Faults(db);
        AtomicReference<Cluster> opened = new AtomicReference<>();
        Callable<?> lateStart =
                faults.delayNext("INSERT INTO mdt_sessions", () -> opened.set(fixture.manual(faults.builder())));
        Cluster cluster = opened.get();
        cluster.counter("hits").weakAdd(3);
        cluster.sync();
        // The session ends, long after its start.
        db.execute("CREATE FUNCTION clock_timestamp() RETURNS timestamptz RETURN now() + interval '2 days'");
        faults.pointAt(new Db(db.url() + ",pg_catalog"));
        db.execute("DELETE FROM mdt_sessions");

        lateStart.call();
        cluster.close();

        assertThat(db.total("hits")).isEqualTo(3);
    }

    @ParameterizedTest
    @EnumSource
    void startThatHadNoAnswerHoldsUpNoExactRead(Backend backend) throws Exception {
        Faults faults = new Faults(fixture.db(backend));
        faults.hook = step -> {
            if (step.isCommitOf("INSERT INTO mdt_sessions")) {
                step.cut();
            }
        };
        assertThatThrownBy(() -> fixture.manual(faults.builder())).isInstanceOf(ClusterException.class);
        faults.hook = step -> {};

        assertThat(fixture.manual(faults.builder()).counter("hits").sum(Duration.ofSeconds(20)))
                .isZero();
    }

    /** Returns the stored total after ten increments, each of whose first commit goes unanswered. */
    private long countWhileRepliesAreLost(Db db, Faults faults) {
        AtomicBoolean lose = new AtomicBoolean();
        faults.hook = step -> {
            if (step.isCommitOfBatch() && lose.getAndSet(false)) {
                step.cut();
            }
        };
        try (Cluster cluster = fixture.manual(faults.builder())) {
            for (int update = 0; update < 10; update++) {
                cluster.counter("hits").weakIncrement();
                lose.set(true);
                cluster.sync();
                assertThat(lose).isFalse();
            }
        }
        return db.total("hits");
    }

    /** Runs every kind of call with a cut at one step, and audits. Returns false if there are not so many steps. */
    private boolean survivesCutAt(int cutStep, boolean thenOutage, Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Faults faults = new Faults(db);
        AtomicInteger steps = new AtomicInteger();
        faults.hook = step -> {
            // Within a transaction of SQLite all steps are alike, and an outage at each would take minutes.
            boolean counts = !thenOutage
                    || !step.transaction().startsWith("BEGIN")
                    || step.sql().endsWith("COMMIT");
            if (counts && steps.incrementAndGet() == cutStep) {
                faults.down = thenOutage;
                step.cut();
            }
        };
        // An opening that fails after its first sync leaves a session, and the exact read waits until that has timed
        // out.
        Cluster.Builder builder = faults.builder().syncEvery(Fixture.NEVER).sessionTimeout(Duration.ofSeconds(4));
        Cluster cluster = again(faults, () -> fixture.open(builder));
        ClusterCounter hits = again(faults, () -> cluster.counter("hits"));
        ClusterCounterMap usage = again(faults, () -> cluster.counterMap("usage"));
        ClusterQuota calls = again(faults, () -> cluster.quota("calls", 1000));
        hits.weakAdd(5);
        usage.weakAdd("acme", 7);
        again(faults, Executors.callable(cluster::sync));
        hits.weakAdd(50);
        assertThat(again(faults, hits::strongValue)).isEqualTo(55);
        SOON.until(() -> {
            faults.down = false;
            return calls.tryAcquire(3);
        });
        assertThat(again(faults, calls::remaining)).isEqualTo(997);
        assertThat(again(faults, () -> hits.sum(PATIENCE))).isEqualTo(55);
        usage.weakAdd("acme", 70);
        again(faults, Executors.callable(cluster::close));

        assertThat(db.total("hits")).as("cut at %d", cutStep).isEqualTo(55);
        assertThat(db.counts("usage")).as("cut at %d", cutStep).containsOnly(entry("acme", 77L));
        // If the database stays away at the very end, the room in hand counts as spent.
        assertThat(db.number("SELECT leased FROM mdt_quotas")).isBetween(3L, thenOutage ? 100L : 3L);
        return steps.get() >= cutStep;
    }

    /** Makes a call, and if it fails ends the outage and makes it again. */
    private static <T> T again(Faults faults, Callable<T> call) throws Exception {
        try {
            return call.call();
        } catch (ClusterException outage) {
            assertThat(faults.down).as("an outage explains %s", outage).isTrue();
            faults.down = false;
            return call.call();
        }
    }
}
