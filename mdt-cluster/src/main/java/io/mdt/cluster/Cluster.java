package io.mdt.cluster;

import static io.mdt.core.internal.Arguments.requireNotNegative;
import static io.mdt.core.internal.Arguments.requirePositive;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.mdt.core.internal.Failures;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.sql.DataSource;

/**
 * Counts and quotas that several processes share through PostgreSQL or a SQLite file. Updates are local, and a thread
 * of the cluster delivers them in batches. Open one for each process, and close it when the process ends.
 *
 * <pre>{@code
 * try (Cluster cluster = Cluster.inFile(Path.of("counts.db")).open()) {
 *     ClusterCounterMap usage = cluster.counterMap("usage");
 *     ClusterQuota calls = cluster.quota("calls:acme", 1_000_000, Duration.ofDays(1));
 *     if (calls.tryAcquire(1)) {
 *         usage.weakIncrement("acme");
 *     }
 * }
 * }</pre>
 *
 * <p>An update is counted at most once, whatever is retried, and exactly once when {@link #sync()} or {@link #close()}
 * has returned. A process that is killed loses only what it had not synced. During an outage updates go on, and are
 * delivered afterwards. The one exception, which is reported, is a batch that had no answer when its
 * {@linkplain Builder#sessionTimeout(Duration) session timed out}.
 *
 * <p>A name belongs to one kind of object, and asking for another kind gets an {@link IllegalArgumentException}, as
 * does a name with a NUL or a lone surrogate, or of more than 1,024 bytes in UTF-8. The first call for a name asks the
 * database, and later ones return the same object without I/O. Whatever asks the database throws
 * {@link ClusterException} if that fails or is silent for 10 seconds, and is not cut short by an interrupt, which stays
 * set.
 */
public final class Cluster implements AutoCloseable {
    private final Engine engine;
    private final Catalog catalog;
    private final ReentrantLock closeLock = new ReentrantLock();
    /** Whether a call of {@link #close()} has succeeded. Guarded by {@link #closeLock}. */
    private boolean closed;

    private Cluster(Engine engine) {
        this.engine = engine;
        this.catalog = new Catalog(engine);
    }

    /**
     * Returns a builder of a cluster on PostgreSQL or SQLite. The cluster takes a connection for each transaction, so
     * give it a pool.
     */
    public static Builder on(DataSource dataSource) {
        requireNonNull(dataSource, "dataSource");
        return new Builder(() -> dataSource::getConnection);
    }

    /**
     * Returns a builder of a cluster in a SQLite file, which processes on one machine may share. The file is created if
     * absent.
     */
    public static Builder inFile(Path file) {
        requireNonNull(file, "file");
        return new Builder(() -> new SqliteFile(file).open());
    }

    /** Returns the counter of this name. Each sync reads every counter, so for thousands of them use a map. */
    public ClusterCounter counter(String name) {
        return catalog.counter(checked(name));
    }

    /** Returns the counter map of this name. */
    public ClusterCounterMap counterMap(String name) {
        return catalog.counterMap(checked(name));
    }

    /**
     * Returns the quota of this name, whose room never renews. A quota that already exists keeps its stored limit.
     *
     * @throws IllegalArgumentException if {@code limit} is negative, or the quota exists with a window
     */
    public ClusterQuota quota(String name, long limit) {
        requireNotNegative(limit, "limit");
        return catalog.quota(checked(name), limit, 0);
    }

    /**
     * Returns the quota of this name, whose room renews in each window. Windows go by the database's clock, and are
     * aligned to 1970: a day starts at midnight UTC. A quota that already exists keeps its stored limit.
     *
     * @throws IllegalArgumentException if {@code limit} is negative, if {@code window} is not a positive number of
     *     whole milliseconds or is over a thousand years, or if the quota exists with another window
     */
    public ClusterQuota quota(String name, long limit, Duration window) {
        requireNotNegative(limit, "limit");
        long millis = MILLISECONDS.convert(requireNonNull(window, "window"));
        if (millis <= 0 || !Duration.ofMillis(millis).equals(window) || window.toDays() > 366_000) {
            throw new IllegalArgumentException(
                    "window must be whole milliseconds, from one to a thousand years: " + window);
        }
        return catalog.quota(checked(name), limit, millis);
    }

    /**
     * Syncs, and deletes all that is stored under this name, which is then free for any kind of object. Updates that
     * any process syncs later count from zero. Other processes may still use the room of a quota that they hold.
     *
     * @throws ClusterException if the database fails, or is silent for a minute, since a large map takes a while
     */
    public void drop(String name) {
        catalog.drop(checked(name));
    }

    /**
     * Returns once all updates that happened before the call are durable, and brings the weak values up to date.
     *
     * @throws ClusterException if the database fails or is silent. The updates are kept, and delivered later.
     */
    public void sync() {
        engine.lifecycle.checkOpen();
        engine.syncer.sync();
    }

    /** Returns how delivery stands. It does no I/O, and works after {@link #close()} too. */
    public Status status() {
        return engine.lifecycle.status(engine.outbox.waitingKeys());
    }

    /**
     * Refuses further updates, delivers those that happened before the call, and gives back all leased room. It leaves
     * the {@code DataSource} open.
     *
     * @throws ClusterException if the updates cannot be delivered. They are kept, and another call tries again.
     */
    @Override
    public void close() {
        engine.syncer.checkNotSyncThread();
        closeLock.lock();
        try {
            if (!closed) {
                engine.close();
                closed = true;
            }
        } finally {
            closeLock.unlock();
        }
    }

    private String checked(String name) {
        engine.lifecycle.checkOpen();
        return Names.checked(name, "name");
    }

    /**
     * How delivery stands.
     *
     * @param lastSuccess when a sync last delivered everything
     * @param lastFailure the latest failure of a sync or of work in the background, which may be older than the last
     *     success
     * @param pendingKeys how many counters, and keys of maps, have updates that wait
     */
    public record Status(Optional<Instant> lastSuccess, Optional<Failure> lastFailure, long pendingKeys) {}

    /**
     * Something that went wrong.
     *
     * @param at when, by this process's clock
     * @param cause what was thrown
     */
    public record Failure(Instant at, Throwable cause) {}

    /** The settings of a {@link Cluster}. */
    public static final class Builder {
        Duration syncEvery = Duration.ofSeconds(1);
        Duration sessionTimeout = Duration.ofMinutes(1);
        int maxPendingKeys = 1_000_000;
        Consumer<Throwable> onFailure =
                failure -> Failures.log("The cluster's work in the background failed.", failure);

        private final Supplier<Connector> connector;

        private Builder(Supplier<Connector> connector) {
            this.connector = connector;
        }

        /**
         * Sets the pause between syncs, which is about what a process loses if it is killed. The default is a second.
         */
        public Builder syncEvery(Duration interval) {
            this.syncEvery = atLeastAMillisecond(interval, "interval");
            return this;
        }

        /**
         * Sets for how long this process may be silent before the others take it for dead. Until then, exact reads wait
         * for it. Afterwards it starts a new session and goes on. The default is a minute.
         */
        public Builder sessionTimeout(Duration timeout) {
            this.sessionTimeout = atLeastAMillisecond(timeout, "timeout");
            return this;
        }

        /**
         * Sets how many keys of all maps may wait for the database, beyond which a new key is refused. At half of that,
         * a sync starts early. The default is a million.
         */
        public Builder maxPendingKeys(int keys) {
            this.maxPendingKeys = requirePositive(keys, "keys");
            return this;
        }

        /**
         * Sets what is called, on a thread of the cluster, with failures that have no caller. It should be brief, and
         * must not sync or close. The default logs them to the {@code System.Logger} named {@code io.mdt}.
         */
        public Builder onFailure(Consumer<Throwable> handler) {
            this.onFailure = requireNonNull(handler, "handler");
            return this;
        }

        /**
         * Creates the tables unless they exist, and starts a session.
         *
         * @throws ClusterException if the database is out of reach or of another kind, its driver is missing, or its
         *     tables are of a newer format
         */
        public Cluster open() {
            Database database = new Database(connector.get());
            try {
                Engine engine = new Engine(database, this);
                engine.start();
                return new Cluster(engine);
            } catch (RuntimeException | Error failure) {
                database.close();
                throw failure;
            }
        }

        private static Duration atLeastAMillisecond(Duration duration, String name) {
            if (MILLISECONDS.convert(requireNonNull(duration, name)) < 1) {
                throw new IllegalArgumentException(name + " must be at least a millisecond: " + duration);
            }
            // Cap it at about 73 years: a longer duration could overflow in nanoseconds, and behaves no differently.
            return Duration.ofNanos(Math.min(NANOSECONDS.convert(duration), Long.MAX_VALUE / 4));
        }
    }
}
