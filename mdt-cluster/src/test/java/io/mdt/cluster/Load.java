package io.mdt.cluster;

import static io.mdt.cluster.Fixture.SOON;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.testing.NewThreads;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Three sessions that count and take from a quota without a break, and the audit of what they did. */
final class Load implements AutoCloseable {
    private static final long LIMIT = 1_000_000;

    private final List<Cluster> clusters;
    private final List<CompletableFuture<Void>> threads;
    private final AtomicLong made = new AtomicLong();
    private final AtomicLong granted = new AtomicLong();
    private volatile boolean stopped;

    Load(Fixture fixture, Faults faults) {
        clusters =
                Stream.generate(() -> fixture.quick(faults.builder())).limit(3).toList();
        threads = clusters.stream().map(this::start).toList();
    }

    private CompletableFuture<Void> start(Cluster cluster) {
        ClusterCounter hits = cluster.counter("hits");
        ClusterCounterMap usage = cluster.counterMap("usage");
        ClusterQuota calls = cluster.quota("calls", LIMIT);
        return CompletableFuture.runAsync(
                () -> {
                    while (!stopped) {
                        hits.weakIncrement();
                        usage.weakIncrement("key " + made.getAndIncrement() % 50);
                        granted.addAndGet(calls.tryAcquire(1) ? 1 : 0);
                        LockSupport.parkNanos(100_000);
                    }
                },
                NewThreads.ONE_PER_TASK);
    }

    /** Returns once more updates have been made and delivered. */
    void awaitProgress() {
        long target = made.get() + 2_000;
        SOON.until(() -> made.get() > target);
        clusters.forEach(cluster -> SOON.ignoreException(ClusterException.class).untilAsserted(cluster::sync));
    }

    void auditCounts(Db db) {
        close();
        clusters.forEach(Cluster::close);
        assertThat(db.total("hits")).isEqualTo(made.get());
        assertThat(db.counts("usage").values().stream()
                        .mapToLong(Long::longValue)
                        .sum())
                .isEqualTo(made.get());
    }

    void auditQuota(Db db) {
        assertThat(db.number("SELECT leased FROM mdt_quotas"))
                .isEqualTo(granted.get())
                .isPositive();
    }

    @Override
    public void close() {
        stopped = true;
        threads.forEach(CompletableFuture::join);
    }
}
