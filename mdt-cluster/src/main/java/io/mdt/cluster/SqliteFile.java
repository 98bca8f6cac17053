package io.mdt.cluster;

import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.Deadline;
import io.mdt.core.internal.Failures;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Connects to a SQLite file, which it creates if need be and puts in write-ahead mode, so that readers wait for nobody.
 */
final class SqliteFile implements Connector {
    private static final int BUSY = 5;
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final Path file;
    private final String url;
    /**
     * A connection that is only held open. Without it, closing each of the others would copy the write-ahead log into
     * the database and delete the log.
     */
    private final AtomicReference<@Nullable Connection> keptOpen = new AtomicReference<>();

    SqliteFile(Path file) {
        this.file = file.toAbsolutePath();
        // Pass the path as a URI, so that the driver does not take a question mark in it for the start of options.
        this.url = "jdbc:sqlite:" + this.file.toUri().toASCIIString();
        try {
            DriverManager.getDriver(url);
        } catch (SQLException missing) {
            throw new ClusterException("SQLite's driver is missing: add org.xerial:sqlite-jdbc", missing);
        }
    }

    @Override
    public Connection connect() throws SQLException {
        return DriverManager.getConnection(url);
    }

    /**
     * Opens the file and puts it in write-ahead mode. It retries for a while, since processes that change the mode at
     * the same time get "busy" at once, whatever their busy time-out.
     */
    SqliteFile open() {
        Deadline deadline = Deadline.after(PATIENCE);
        while (true) {
            try {
                keptOpen.set(connect());
                try (Statement statement = requireNonNull(keptOpen.get()).createStatement()) {
                    statement.execute("PRAGMA journal_mode = WAL");
                    statement.execute("SELECT count(*) FROM sqlite_master");
                }
                return this;
            } catch (SQLException failure) {
                release();
                if (failure.getErrorCode() != BUSY || deadline.hasPassed()) {
                    throw new ClusterException("cannot open " + file + ": " + failure.getMessage(), failure);
                }
                Deadline.after(Duration.ofMillis(ThreadLocalRandom.current().nextInt(1, 20)))
                        .sleep();
            }
        }
    }

    @Override
    public void release() {
        Connection connection = keptOpen.getAndSet(null);
        try {
            if (connection != null) {
                connection.close();
            }
        } catch (SQLException failure) {
            Failures.log("Could not close " + file + ".", failure);
        }
    }
}
