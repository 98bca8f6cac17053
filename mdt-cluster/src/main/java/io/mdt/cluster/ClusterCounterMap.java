package io.mdt.cluster;

import java.time.Duration;
import java.util.Map;

/**
 * A counter for each key, which all processes of a {@link Cluster} share, in place of an upsert for each event: usage
 * by tenant, say. Every key starts at zero, and wraps as {@code long} does. Any thread may use it.
 *
 * <pre>{@code
 * try (Cluster cluster = Cluster.inFile(Path.of("counts.db")).open()) {
 *     ClusterCounterMap usage = cluster.counterMap("usage");
 *     usage.weakIncrement("acme");
 *     Map<String, Long> byTenant = usage.snapshot(Duration.ofSeconds(5));
 * }
 * }</pre>
 *
 * <p>A key with a NUL or a lone surrogate, or of more than 1,024 bytes in UTF-8, gets an
 * {@link IllegalArgumentException}. Once the cluster is closed, all methods throw {@link IllegalStateException}.
 */
public final class ClusterCounterMap {
    private final Engine engine;
    private final MapTally tally;

    ClusterCounterMap(Engine engine, MapTally tally) {
        this.engine = engine;
        this.tally = tally;
    }

    /** Does {@link #weakAdd} with an amount of one. */
    public void weakIncrement(String key) {
        weakAdd(key, 1);
    }

    /**
     * Adds {@code amount}, which may be negative, to a key. The next sync delivers it. It does no I/O, and waits for
     * none.
     *
     * @throws ClusterException if {@linkplain Cluster.Builder#maxPendingKeys(int) too many keys} wait, and this key is
     *     not among them
     */
    public void weakAdd(String key, long amount) {
        engine.lifecycle.checkOpen();
        tally.add(key, amount);
    }

    /**
     * Returns the key's count that is stored now, plus those of this process's updates that it lacks.
     *
     * @throws ClusterException if the database fails, or does not answer within 10 seconds
     */
    public long strongCount(String key) {
        return engine.strongCount(tally, Names.checked(key, "key"));
    }

    /**
     * Returns an immutable copy of the exact counts that are not zero: they hold every update that any live process
     * made before the call. It waits until each process has synced, which takes up to that process's sync interval.
     *
     * @throws ClusterException if the database fails, or at the timeout, naming the sessions that lag
     */
    public Map<String, Long> snapshot(Duration timeout) {
        return engine.exactCounts(tally.name(), timeout);
    }

    @Override
    public String toString() {
        return "ClusterCounterMap[" + tally.name() + "]";
    }
}
