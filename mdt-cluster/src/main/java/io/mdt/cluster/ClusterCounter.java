package io.mdt.cluster;

import io.mdt.types.counter.PNCounter;
import java.time.Duration;

/**
 * A counter that all processes of a {@link Cluster} share, in place of an {@code UPDATE} or a Redis {@code INCR} for
 * each event. It starts at zero, and wraps as {@code long} does. Any thread may use it.
 *
 * <pre>{@code
 * try (Cluster cluster = Cluster.inFile(Path.of("counts.db")).open()) {
 *     ClusterCounter hits = cluster.counter("hits");
 *     hits.weakIncrement();
 *     long total = hits.sum(Duration.ofSeconds(5));
 * }
 * }</pre>
 *
 * <p>Once the cluster is closed, all methods but {@link #weakValue()} throw {@link IllegalStateException}.
 */
public final class ClusterCounter {
    final CounterTally tally;

    private final Engine engine;
    private final Lifecycle lifecycle;
    private final PNCounter added;

    ClusterCounter(Engine engine, CounterTally tally) {
        this.engine = engine;
        this.lifecycle = engine.lifecycle;
        this.tally = tally;
        this.added = tally.added;
    }

    /** Adds one, which the next sync delivers. It does no I/O, and waits for none. */
    public void weakIncrement() {
        lifecycle.checkOpen();
        added.weakIncrement();
    }

    /** Adds {@code amount}, which may be negative, as {@link #weakIncrement()} does. */
    public void weakAdd(long amount) {
        lifecycle.checkOpen();
        added.weakAdd(amount);
    }

    /** Returns the stored total as of this process's last sync, plus this process's updates since. It does no I/O. */
    public long weakValue() {
        return tally.weakValue();
    }

    /**
     * Returns the total that is stored now, plus those of this process's updates that it lacks.
     *
     * @throws ClusterException if the database fails, or does not answer within 10 seconds
     */
    public long strongValue() {
        return engine.strongCount(tally, "");
    }

    /**
     * Returns the exact total: it holds every update that any live process made before the call. It waits until each
     * process has synced, which takes up to that process's sync interval.
     *
     * @throws ClusterException if the database fails, or at the timeout, naming the sessions that lag
     */
    public long sum(Duration timeout) {
        return engine.exactCounts(tally.name(), timeout).getOrDefault("", 0L);
    }

    @Override
    public String toString() {
        return "ClusterCounter[" + tally.name() + "]";
    }
}
