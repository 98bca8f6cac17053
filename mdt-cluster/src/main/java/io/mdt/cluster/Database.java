package io.mdt.cluster;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.Daemons;
import io.mdt.core.internal.Deadline;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeoutException;

/**
 * Runs work on a connection, and comes back by a deadline whatever the driver does. No JDBC time-out covers logging in
 * and sending, so the work runs on another thread, which is left behind if need be.
 *
 * <p>Work may therefore run twice, or long after its caller has given up. Everything that is sent must be harmless
 * then.
 */
final class Database {
    static final Duration TIMEOUT = Duration.ofSeconds(10);

    private static final int MOST_CONNECTIONS = 16;
    /** How many stuck threads the pool replaces at most. Nothing can free a thread that is stuck in a login. */
    private static final int MOST_STUCK_THREADS = 240;
    /**
     * The pauses before further attempts. The retries are meant for a pool's stale connection, and are too brief for an
     * outage.
     */
    private static final List<Duration> PAUSES = List.of(Duration.ofMillis(10), Duration.ofMillis(100));

    private final Connector connector;
    private final ThreadPoolExecutor threads = DaemonPools.create("mdt-cluster-io", MOST_CONNECTIONS);
    final Store store;
    /** The abandoned attempts that are still running. Guarded by this object's monitor. */
    private int stuckThreads;

    /** What is done with one connection. */
    interface Work<T> {
        T run(Connection connection) throws SQLException;
    }

    Database(Connector connector) {
        this.connector = connector;
        try {
            this.store = run("connect", Deadline.after(TIMEOUT), Store::of);
        } catch (RuntimeException failure) {
            close();
            throw failure;
        }
    }

    /** Does {@link Store#write}. {@code purpose} follows the words "could not" in the message of a failure. */
    List<Sql.Row> write(String purpose, List<Sql> statements) {
        return write(purpose, Deadline.after(TIMEOUT), statements);
    }

    List<Sql.Row> write(String purpose, Deadline deadline, List<Sql> statements) {
        return run(purpose, deadline, connection -> store.write(connection, statements));
    }

    List<Sql.Row> read(String purpose, Deadline deadline, Sql query) {
        return run(purpose, deadline, connection -> store.read(connection, query));
    }

    <T> T run(String purpose, Deadline deadline, Work<T> work) {
        for (int failures = 0; ; failures++) {
            Attempt<T> attempt = new Attempt<>(connector, work, this::addStuckThreads);
            Future<T> result = start(attempt);
            try {
                return deadline.await(result);
            } catch (TimeoutException silent) {
                Daemons.named("mdt-cluster-abort").newThread(attempt::abandon).start();
                result.cancel(true);
                throw new ClusterException("could not " + purpose + ": the database did not answer in time", silent);
            } catch (ExecutionException wrapper) {
                Throwable failure = requireNonNull(wrapper.getCause());
                if (failure instanceof ClusterException refusal) {
                    throw refusal.forCaller();
                }
                if (failures == PAUSES.size()
                        || deadline.nanosLeft() < 2 * PAUSES.get(failures).toNanos()) {
                    throw new ClusterException("could not " + purpose + ": " + failure.getMessage(), failure);
                }
                Deadline.after(PAUSES.get(failures)).sleep();
            }
        }
    }

    private <T> Future<T> start(Attempt<T> attempt) {
        try {
            return threads.submit(attempt);
        } catch (RejectedExecutionException shutDown) {
            throw Lifecycle.closed();
        }
    }

    /**
     * Closes the connection that holds a SQLite file open, if there is one. The database can still be used afterwards.
     */
    void release() {
        connector.release();
    }

    void close() {
        threads.shutdown();
        release();
    }

    private synchronized void addStuckThreads(int change) {
        stuckThreads += change;
        threads.setCorePoolSize(MOST_CONNECTIONS + Math.min(stuckThreads, MOST_STUCK_THREADS));
    }
}
