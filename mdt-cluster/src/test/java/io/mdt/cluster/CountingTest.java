package io.mdt.cluster;

import static io.mdt.cluster.Fixture.PATIENCE;
import static io.mdt.cluster.Fixture.SOON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.mdt.testing.NewThreads;
import java.sql.Connection;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What is counted and read while the database works. */
class CountingTest {
    @RegisterExtension
    final Fixture fixture = new Fixture();

    @ParameterizedTest
    @EnumSource
    void weakStrongAndExactReadsSeeWhatTheyPromise(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Cluster here = fixture.manual(db.builder());
        ClusterCounter hits = here.counter("hits");
        try (Cluster there = db.builder().open()) {
            there.counter("hits").weakAdd(100);
        }
        hits.weakAdd(4);
        hits.weakIncrement();

        assertThat(hits.weakValue()).isEqualTo(5);
        assertThat(hits.strongValue()).isEqualTo(105);
        assertThat(db.total("hits")).isEqualTo(100);
        assertThat(here.status().pendingKeys()).isEqualTo(1);

        here.sync();

        assertThat(hits.weakValue()).isEqualTo(105);
        assertThat(hits.strongValue()).isEqualTo(105);
        assertThat(hits.sum(PATIENCE)).isEqualTo(105);
        assertThat(db.total("hits")).isEqualTo(105);
        assertThat(here.status().pendingKeys()).isZero();
        assertThat(here.status().lastSuccess()).isPresent();
        assertThat(here.status().lastFailure()).isEmpty();
        assertThat(here.counter("hits")).isSameAs(hits);
        assertThat(fixture.manual(db.builder()).counter("hits").weakValue()).isEqualTo(105);
    }

    @ParameterizedTest
    @EnumSource
    void weakOperationsTakeNoConnectionAndNoneIsHeldBetweenSyncs(Backend backend) throws Exception {
        Faults faults = new Faults(fixture.db(backend));
        Cluster cluster = fixture.manual(faults.builder());
        ClusterCounter hits = cluster.counter("hits");
        ClusterCounterMap usage = cluster.counterMap("usage");
        cluster.sync();
        SOON.until(() -> faults.openConnections.get() == 0);
        faults.down = true;

        hits.weakIncrement();
        cluster.counterMap("usage").weakIncrement("acme");

        assertThat(cluster.counter("hits").weakValue()).isEqualTo(1);
        faults.down = false;
        assertThat(usage.strongCount("acme")).isEqualTo(1);
    }

    @ParameterizedTest
    @EnumSource
    void exactReadHoldsWhatOtherSessionsHaveNotSynced(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        List<Cluster> others = Stream.generate(
                        () -> fixture.open(db.builder().syncEvery(Fixture.NEVER).sessionTimeout(Duration.ofSeconds(4))))
                .limit(2)
                .toList();
        ClusterCounterMap usage = fixture.manual(db.builder()).counterMap("usage");
        others.forEach(other -> other.counterMap("usage").weakAdd("acme", 10));
        usage.weakAdd("acme", 1);
        usage.weakAdd("back at zero", 1);
        others.get(0).counterMap("usage").weakAdd("back at zero", -1);

        assertThat(usage.snapshot(PATIENCE)).containsOnly(entry("acme", 21L));
    }

    @ParameterizedTest
    @EnumSource
    void exactReadNamesTheSessionThatLags(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        fixture.manual(db.builder());
        ClusterCounter hits = fixture.manual(db.builder()).counter("hits");

        // A slow machine may use up a short time-out before it gets to the sessions.
        SOON.untilAsserted(() -> assertThatThrownBy(() -> hits.sum(Duration.ofMillis(500)))
                .isInstanceOf(ClusterException.class)
                .hasMessageContainingAll(
                        "have not synced", ":" + ProcessHandle.current().pid() + ":"));
    }

    @ParameterizedTest
    @EnumSource
    void readsThatRaceWithSyncsCountEachOwnUpdateOnce(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Cluster cluster = fixture.open(db.builder().syncEvery(Duration.ofMillis(1)));
        ClusterCounter hits = cluster.counter("hits");
        ClusterCounterMap usage = cluster.counterMap("usage");

        for (int made = 1; made <= 60; made++) {
            hits.weakIncrement();
            usage.weakIncrement("acme");
            assertThat(List.of(hits.weakValue(), hits.strongValue(), usage.strongCount("acme")))
                    .containsOnly((long) made);
        }
    }

    @ParameterizedTest
    @EnumSource
    void manyThreadsOfSeveralSessionsLoseNothing(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        List<Cluster> clusters =
                Stream.generate(() -> fixture.quick(db.builder())).limit(3).toList();
        AtomicInteger next = new AtomicInteger();

        runOnThreads(30, () -> {
            Cluster cluster = clusters.get(next.getAndIncrement() % clusters.size());
            for (int update = 0; update < 20_000; update++) {
                cluster.counter("hits").weakIncrement();
                cluster.counterMap("usage").weakAdd("key " + update % 100, 2);
            }
        });
        clusters.forEach(Cluster::close);

        assertThat(db.total("hits")).isEqualTo(600_000);
        assertThat(db.counts("usage").values()).hasSize(100).containsOnly(12_000L);
        assertThat(db.number("SELECT count(*) FROM mdt_sessions")).isZero();
        assertThat(fixture.failures).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void keysAndNamesOfAnyScriptStayData(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        List<String> texts = List.of(
                "",
                " ",
                "NULL",
                "'; DROP TABLE mdt_totals; --",
                "\"quoted\"",
                "{a,b}",
                "{now}",
                "back\\slash\\",
                "?",
                "%s",
                "$1",
                "line\nbreak\t",
                "007",
                "7",
                "a",
                "A",
                "\u00e9",
                "e\u0301",
                "\u65e5\u672c\u8a9e",
                "\u0645\u0631\u062d\u0628\u0627",
                "\ud83d\ude00".repeat(256),
                "\uffff");
        Cluster cluster = fixture.manual(db.builder());
        Map<String, Long> expected = new HashMap<>();
        for (String text : texts) {
            expected.put(text, expected.size() + 1L);
            cluster.counterMap("usage").weakAdd(text, expected.get(text));
            cluster.counterMap(text).weakIncrement(text);
        }

        assertThat(cluster.counterMap("usage").snapshot(PATIENCE)).isEqualTo(expected);
        for (String text : texts) {
            assertThat(cluster.counterMap(text).strongCount(text)).isEqualTo(1);
        }
        cluster.close();
        assertThat(db.counts("usage")).isEqualTo(expected);
    }

    @ParameterizedTest
    @EnumSource
    void sumsWrapAsLongDoesBeforeAndAfterAFold(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        long expected = 0;
        Random random = new Random(0);
        for (int session = 0; session < 3; session++) {
            try (Cluster cluster = fixture.manual(db.builder())) {
                for (long amount : new long[] {
                    Long.MAX_VALUE, Long.MAX_VALUE, random.nextLong(), Long.MIN_VALUE, -1, random.nextLong()
                }) {
                    cluster.counter("hits").weakAdd(amount);
                    expected += amount;
                    cluster.sync();
                    assertThat(db.total("hits")).isEqualTo(expected);
                }
            }
            assertThat(db.total("hits")).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @EnumSource
    @Tag("thorough")
    void updatesOfMoreThanOneBatchAllArriveAndAreFolded(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Cluster cluster = fixture.quick(db.builder());
        for (int key = 0; key < 250_000; key++) {
            cluster.counterMap("usage").weakAdd("key " + key, key);
        }
        cluster.sync();

        SOON.until(() -> db.number("SELECT count(*) FROM mdt_totals") == 249_999);
        assertThat(db.number("SELECT sum(value) FROM mdt_counts")).isEqualTo(250_000L * 249_999 / 2);
    }

    @ParameterizedTest
    @EnumSource
    void dropDeletesAndFreesTheNameAndOldReferencesCountFromZero(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Cluster cluster = fixture.manual(db.builder());
        ClusterCounter hits = cluster.counter("hits");
        hits.weakAdd(5);
        cluster.counterMap("usage").weakAdd("acme", 5);
        cluster.counter("other").weakAdd(3);

        cluster.drop("hits");
        cluster.drop("usage");
        cluster.drop("never used");

        assertThat(hits.weakValue()).isZero();
        assertThat(db.number("SELECT count(*) FROM mdt_counts")).isEqualTo(1);
        assertThat(cluster.quota("usage", 1).tryAcquire(1)).isTrue();
        hits.weakIncrement();
        assertThat(hits.sum(PATIENCE)).isEqualTo(1);
    }

    @ParameterizedTest
    @EnumSource
    void dropThatRacesWithUpdatesKeepsNoEarlierOneAndLosesNoLaterOne(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Cluster writer = fixture.open(db.builder().syncEvery(Duration.ofMillis(1)));
        Cluster dropper = fixture.quick(db.builder());
        ClusterCounterMap usage = writer.counterMap("usage");

        for (int round = 0; round < 8; round++) {
            usage.weakAdd("before", 1);
            writer.sync();
            // Closing a cluster folds.
            CompletableFuture<Void> folding =
                    CompletableFuture.runAsync(() -> db.builder().open().close());
            CompletableFuture<Void> dropping = CompletableFuture.runAsync(() -> dropper.drop("usage"));
            long during = 0;
            for (; !dropping.isDone(); during++) {
                usage.weakIncrement("during");
            }
            dropping.join();
            folding.join();
            usage.weakAdd("after", 7);

            Map<String, Long> counts = usage.snapshot(PATIENCE);
            assertThat(counts).doesNotContainKey("before").containsEntry("after", 7L);
            assertThat(counts.getOrDefault("during", 0L)).isBetween(0L, during);
        }
    }

    @ParameterizedTest
    @EnumSource
    void poolWithAutoCommitOffAndAStrictIsolationLosesNothing(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        HikariConfig config = new HikariConfig();
        config.setJdbcUrl(db.url());
        config.setAutoCommit(false);
        config.setTransactionIsolation("TRANSACTION_SERIALIZABLE");
        config.setMaximumPoolSize(3);
        HikariDataSource pool = fixture.closeLater(new HikariDataSource(config));
        AtomicLong granted = new AtomicLong();

        runOnThreads(4, () -> {
            try (Cluster cluster = fixture.quick(Cluster.on(pool))) {
                for (int round = 0; round < 25; round++) {
                    cluster.counter("hits").weakIncrement();
                    granted.addAndGet(cluster.quota("calls", 1000).tryAcquire(3) ? 3 : 0);
                    cluster.sync();
                }
            }
        });

        assertThat(db.total("hits")).isEqualTo(100);
        assertThat(db.number("SELECT leased FROM mdt_quotas"))
                .isEqualTo(granted.get())
                .isEqualTo(300);
        assertThat(fixture.failures).isEmpty();
        try (Connection connection = pool.getConnection()) {
            assertThat(connection.getAutoCommit()).isFalse();
        }
    }

    @ParameterizedTest
    @EnumSource
    void interruptedThreadStillDeliversAndKeepsItsInterrupt(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Cluster cluster = fixture.manual(db.builder());
        cluster.counter("hits").weakIncrement();

        Thread.currentThread().interrupt();
        cluster.close();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(db.total("hits")).isEqualTo(1);
    }

    private static void runOnThreads(int threads, Runnable body) {
        IntStream.range(0, threads)
                .mapToObj(thread -> CompletableFuture.runAsync(body, NewThreads.ONE_PER_TASK))
                .toList()
                .forEach(CompletableFuture::join);
    }
}
