package io.mdt.cluster;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One try at some work on a connection, which its caller may abandon. Only its own thread closes the connection, so a
 * pool gets none back with a transaction open, or while it is being aborted.
 */
final class Attempt<T> implements Callable<T> {
    private final Connector connector;
    private final Database.Work<T> work;
    private final IntConsumer addStuckThreads;
    /** Guards the fields below, and is held while the connection is aborted. */
    private final ReentrantLock lock = new ReentrantLock();

    private @Nullable Connection inUse;
    private boolean running;
    private boolean abandoned;

    Attempt(Connector connector, Database.Work<T> work, IntConsumer addStuckThreads) {
        this.connector = connector;
        this.addStuckThreads = addStuckThreads;
        this.work = work;
    }

    @Override
    public T call() throws SQLException {
        Connection connection = null;
        try {
            goOnWith(null);
            connection = connector.connect();
            goOnWith(connection);
            return withAutoCommit(connection);
        } finally {
            end();
            closeQuietly(connection);
        }
    }

    private void goOnWith(@Nullable Connection connection) throws SQLException {
        lock.lock();
        try {
            if (abandoned) {
                throw new SQLException("the caller has given up");
            }
            running = true;
            inUse = connection;
        } finally {
            lock.unlock();
        }
    }

    private void end() {
        lock.lock();
        try {
            if (running && abandoned) {
                addStuckThreads.accept(-1);
            }
            running = false;
            inUse = null;
        } finally {
            lock.unlock();
        }
    }

    private T withAutoCommit(Connection connection) throws SQLException {
        if (connection.getAutoCommit()) {
            return work.run(connection);
        }
        connection.setAutoCommit(true);
        try {
            return work.run(connection);
        } finally {
            try {
                connection.setAutoCommit(false);
            } catch (SQLException broken) {
                // The pool will drop the broken connection, and this failure must not hide the outcome of the work.
            }
        }
    }

    /**
     * Marks the attempt as abandoned, and aborts its connection if it has one. Even aborting may block, so call this on
     * a thread of its own.
     */
    void abandon() {
        lock.lock();
        try {
            abandoned = true;
            if (running) {
                addStuckThreads.accept(1);
            }
            if (inUse != null) {
                inUse.abort(Runnable::run);
            }
        } catch (SQLException | RuntimeException unsupported) {
            // The connection cannot be aborted, so the attempt ends only when the driver returns.
        } finally {
            lock.unlock();
        }
    }

    private static void closeQuietly(@Nullable Connection connection) {
        try {
            if (connection != null) {
                connection.close();
            }
        } catch (SQLException broken) {
            // Its transaction has ended, and the outcome of that must not be hidden.
        }
    }
}
