package io.mdt.cluster;

import static io.mdt.core.internal.Arguments.requireNotNegative;

/**
 * A limit that all processes of a {@link Cluster} together never pass, in place of a conditional {@code UPDATE} for
 * each call. A process leases room from the database ahead of its use, so most calls do no I/O. Any thread may use it.
 *
 * <pre>{@code
 * try (Cluster cluster = Cluster.inFile(Path.of("counts.db")).open()) {
 *     ClusterQuota daily = cluster.quota("acme-calls", 10_000, Duration.ofDays(1));
 *     boolean allowed = daily.tryAcquire(1);
 * }
 * }</pre>
 *
 * <p>Near the limit a call may be refused while another process holds room, which that process gives back once the room
 * is idle. The room of a process that is killed counts as spent. Across a failover, the limit holds only with
 * synchronous replication.
 *
 * <p>Once the cluster is closed, all methods throw {@link IllegalStateException}.
 */
public final class ClusterQuota {
    final Leaseholder holder;

    private final Lifecycle lifecycle;
    private final String name;

    ClusterQuota(Lifecycle lifecycle, String name, Leaseholder holder) {
        this.lifecycle = lifecycle;
        this.name = name;
        this.holder = holder;
    }

    /**
     * Takes {@code amount} of room if all of it is there, and returns whether it did. With too little in hand it waits
     * for a lease, and returns false if none comes within 3 seconds. A refusal is remembered for up to a second, and
     * then costs no I/O.
     *
     * @throws IllegalArgumentException if {@code amount} is negative
     */
    public boolean tryAcquire(long amount) {
        requireNotNegative(amount, "amount");
        lifecycle.checkOpen();
        return amount == 0 || holder.tryAcquire(amount);
    }

    /**
     * Asks the database for the room that nobody has leased, and adds what this process holds.
     *
     * @throws ClusterException if the database fails, or does not answer in time
     */
    public long remaining() {
        lifecycle.checkOpen();
        return holder.remaining();
    }

    /**
     * Stores a new limit, toward which all that has been used in this window counts. Other processes may still use the
     * room that they hold.
     *
     * @throws IllegalArgumentException if {@code limit} is negative
     * @throws ClusterException if the database fails, or does not answer in time
     */
    public void setLimit(long limit) {
        requireNotNegative(limit, "limit");
        lifecycle.checkOpen();
        holder.setLimit(limit);
    }

    @Override
    public String toString() {
        return "ClusterQuota[" + name + "]";
    }
}
