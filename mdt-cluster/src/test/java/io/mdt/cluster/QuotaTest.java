package io.mdt.cluster;

import static io.mdt.cluster.Fixture.SOON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.mdt.testing.NewThreads;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class QuotaTest {
    @RegisterExtension
    final Fixture fixture = new Fixture();

    @ParameterizedTest
    @EnumSource
    void oneSessionGetsExactlyTheLimitAndRefusalsCostNoRoundTrip(Backend backend) throws Exception {
        Faults faults = new Faults(fixture.db(backend));
        ClusterQuota calls = fixture.manual(faults.builder()).quota("calls", 100_000);
        assertThat(calls.tryAcquire(100_001)).isFalse();
        assertThat(calls.tryAcquire(Long.MAX_VALUE)).isFalse();
        assertThat(calls.tryAcquire(0)).isTrue();

        assertThat(takeAll(calls)).isEqualTo(100_000);
        assertThat(faults.connections).hasValueLessThan(200);
        for (int call = 0; call < 100_000; call++) {
            assertThat(calls.tryAcquire(1)).isFalse();
        }
        assertThat(faults.connections).hasValueLessThan(300);
        assertThat(calls.remaining()).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void sessionsTogetherUseAllOfTheLimitAndNoMore(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        AtomicLong granted = new AtomicLong();
        List<ClusterQuota> quotas = Stream.generate(
                        () -> fixture.quick(db.builder()).quota("calls", 200_000))
                .limit(3)
                .toList();

        IntStream.range(0, 12)
                .mapToObj(thread -> CompletableFuture.runAsync(
                        () -> {
                            while (quotas.get(thread % 3).tryAcquire(1 + thread)) {
                                granted.addAndGet(1 + thread);
                            }
                        },
                        NewThreads.ONE_PER_TASK))
                .toList()
                .forEach(CompletableFuture::join);
        SOON.until(() -> granted.addAndGet(takeAll(quotas.get(0))) >= 200_000);

        assertThat(granted.get() + quotas.stream().mapToLong(QuotaTest::takeAll).sum())
                .isEqualTo(200_000);
    }

    @ParameterizedTest
    @EnumSource
    void roomGoesBackWhenIdleAndAtClose(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Cluster closing = fixture.manual(db.builder());
        ClusterQuota held = closing.quota("calls", 1000);
        assertThat(held.tryAcquire(10)).isTrue();
        assertThat(held.remaining()).isEqualTo(990);
        ClusterQuota observer = fixture.manual(db.builder()).quota("calls", 5);
        assertThat(observer.remaining()).isLessThan(990);

        closing.close();
        assertThat(observer.remaining()).isEqualTo(990);
        assertThat(fixture.quick(db.builder()).quota("calls", 5).tryAcquire(10)).isTrue();

        SOON.until(() -> observer.remaining() == 980);
    }

    @ParameterizedTest
    @EnumSource
    void closeGivesBackTheOtherQuotasRoomIfOneFails(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Faults faults = new Faults(db);
        Cluster closing = fixture.manual(faults.builder());
        List<String> names = List.of("first", "second", "third");
        names.forEach(
                name -> assertThat(closing.quota(name, 1000).tryAcquire(10)).isTrue());
        AtomicReference<String> failing = new AtomicReference<>();
        faults.hook = step -> {
            names.stream().filter(step.arguments()::contains).forEach(name -> failing.compareAndSet(null, name));
            if (failing.get() != null && step.arguments().contains(failing.get())) {
                step.cut();
            }
        };

        closing.close();

        Cluster observer = fixture.manual(db.builder());
        assertThat(fixture.failures).hasSize(1);
        assertThat(names)
                .filteredOn(name -> observer.quota(name, 1000).remaining() != 990)
                .containsExactly(failing.get());
    }

    @ParameterizedTest
    @EnumSource
    void storedLimitHoldsUntilItIsSetAndAnotherWindowIsRefused(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Cluster first = fixture.manual(db.builder());
        Cluster second = fixture.manual(db.builder());
        first.quota("calls", 100);
        ClusterQuota calls = second.quota("calls", 7);
        assertThat(calls.tryAcquire(20)).isTrue();

        calls.setLimit(21);
        assertThat(takeAll(calls)).isEqualTo(1);
        calls.setLimit(5);
        assertThat(calls.remaining()).isZero();
        calls.setLimit(Long.MAX_VALUE);
        assertThat(calls.tryAcquire(Long.MAX_VALUE - 21)).isTrue();
        assertThat(calls.tryAcquire(1)).isFalse();

        for (Cluster cluster : List.of(first, fixture.manual(db.builder()))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> cluster.quota("calls", 100, Duration.ofHours(1)))
                    .withMessageContainingAll("no window", "PT1H");
        }
    }

    @ParameterizedTest
    @EnumSource
    void roomOfADroppedQuotaIsNotGivenToItsSuccessor(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Cluster holder = fixture.manual(db.builder());
        Cluster dropper = fixture.manual(db.builder());
        ClusterQuota old = dropper.quota("calls", 1000);
        assertThat(holder.quota("calls", 1000).tryAcquire(1)).isTrue();
        assertThat(old.tryAcquire(1)).isTrue();

        dropper.drop("calls");
        assertThat(takeAll(dropper.quota("calls", 30))).isEqualTo(30);
        holder.close();

        assertThat(old.remaining()).isZero();
        dropper.drop("calls");
        assertThat(old.remaining()).isEqualTo(30);
    }

    @ParameterizedTest
    @EnumSource
    void roomInHandIsGrantedDuringAnOutageAndThenCallsAreRefused(Backend backend) throws Exception {
        Faults faults = new Faults(fixture.db(backend));
        ClusterQuota calls = fixture.manual(faults.builder()).quota("calls", 1000);
        assertThat(calls.tryAcquire(1)).isTrue();

        faults.down = true;
        long duringOutage = takeAll(calls);
        assertThatThrownBy(calls::remaining)
                .isInstanceOf(ClusterException.class)
                .hasRootCauseMessage("the database is down");
        faults.down = false;

        assertThat(duringOutage).isBetween(1L, 100L);
        assertThat(calls.remaining()).isEqualTo(999 - duringOutage);
    }

    @ParameterizedTest
    @EnumSource
    void roomRenewsInEachWindowAndNeverSooner(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        long first = System.currentTimeMillis() / 300;
        ClusterQuota calls = fixture.manual(db.builder()).quota("calls", 10, Duration.ofMillis(300));
        AtomicLong granted = new AtomicLong();

        SOON.until(() -> granted.addAndGet(calls.tryAcquire(5) ? 5 : 0) > 20);

        assertThat(granted.get()).isLessThanOrEqualTo(10 * (System.currentTimeMillis() / 300 - first + 1));
    }

    @Test
    void leaseEndsWithTheWindowOfADatabaseWhoseClockDiffersByHours() throws Exception {
        long day = Duration.ofDays(1).toMillis();
        Db plain = fixture.db(Backend.POSTGRESQL);
        Faults faults = new Faults(withClockAhead(plain, 0));
        Cluster cluster = fixture.manual(faults.builder());
        ClusterQuota calls = cluster.quota("calls", 1000, Duration.ofDays(1));
        long edge = System.currentTimeMillis() + 1500;
        withClockAhead(plain, 2 * day - edge % day);
        assertThat(calls.tryAcquire(1)).isTrue();
        assertThat(plain.number("SELECT leased FROM mdt_quotas")).isGreaterThan(5);
        long window = plain.number("SELECT window_start FROM mdt_quotas");
        // A machine so slow that the edge has passed would leave nothing to check.
        assumeTrue(window < edge + 2 * day - edge % day);

        faults.down = true;
        SOON.until(() -> System.currentTimeMillis() >= edge);
        assertThat(calls.tryAcquire(1)).isFalse();
        faults.down = false;

        assertThat(calls.remaining()).isEqualTo(1000);
        assertThat(plain.number("SELECT window_start FROM mdt_quotas")).isEqualTo(window + day);
    }

    @Test
    void databaseClockThatGoesBackRenewsNothing() throws Exception {
        Db plain = fixture.db(Backend.POSTGRESQL);
        Db db = withClockAhead(plain, Duration.ofDays(400).toMillis());
        ClusterQuota calls = fixture.manual(db.builder()).quota("calls", 10, Duration.ofDays(365));
        assertThat(calls.tryAcquire(10)).isTrue();

        withClockAhead(plain, 0);

        assertThat(calls.remaining()).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void holderThatOnlyGivesRoomBackDoesNotReviveADroppedQuota(Backend backend) throws Exception {
        Db db = fixture.db(backend);
        Cluster holder = fixture.manual(db.builder());
        assertThat(holder.quota("calls", 1000).tryAcquire(1)).isTrue();

        fixture.manual(db.builder()).drop("calls");
        holder.close();

        assertThat(db.number("SELECT count(*) FROM mdt_objects")).isZero();
    }

    /** Makes the database's clock run so far ahead of this process's, by a function that hides the real one. */
    private static Db withClockAhead(Db db, long millis) {
        db.execute("CREATE OR REPLACE FUNCTION clock_timestamp() RETURNS timestamptz LANGUAGE sql "
                + "AS $$ SELECT pg_catalog.clock_timestamp() + interval '" + millis + " milliseconds' $$");
        return new Db(db.url() + ",pg_catalog");
    }

    private static long takeAll(ClusterQuota quota) {
        long taken = 0;
        while (quota.tryAcquire(1)) {
            taken++;
        }
        return taken;
    }
}
