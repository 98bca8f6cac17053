package io.mdt.cluster;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Stream;

/**
 * The store for SQLite, which has one writer at a time, so a batch goes straight into the totals, and nothing else
 * needs a lock.
 */
final class SqliteStore implements Store {
    /**
     * Sets how long to wait for another writer. That is less than {@link Database#TIMEOUT}, since nothing can interrupt
     * this wait.
     */
    private static final String WAIT_WHEN_BUSY = "PRAGMA busy_timeout = 5000";

    private static final String ADD = """
            INSERT INTO mdt_totals SELECT ?, ?, ? WHERE EXISTS (SELECT 1 FROM mdt_sessions WHERE id = ? AND batch = ?)
            ON CONFLICT (name, key) DO UPDATE SET value =\s""" + Store.wrappingSum("value", "excluded.value");

    @Override
    public String schemaFile() {
        return "sqlite.sql";
    }

    @Override
    public Sql findTables() {
        return Sql.of("SELECT count(*) FROM sqlite_master WHERE name = 'mdt_meta'");
    }

    @Override
    public String translate(String text) {
        return text.replace("{now}", "CAST(round((julianday('now') - 2440587.5) * 86400000) AS INTEGER)")
                .replace("{least}", "min")
                .replace("{greatest}", "max");
    }

    /**
     * Takes the write lock as the transaction begins, since SQLite does not let one that has already read wait for that
     * lock.
     */
    @Override
    public List<Sql.Row> write(Connection connection, List<Sql> statements) throws SQLException {
        try (Statement control = connection.createStatement()) {
            control.execute(WAIT_WHEN_BUSY);
            control.execute("PRAGMA synchronous = FULL");
            control.execute("BEGIN IMMEDIATE");
            List<Sql.Row> rows = List.of();
            for (int next = 0; next < statements.size(); ) {
                String text = statements.get(next).text();
                try (PreparedStatement statement = connection.prepareStatement(translate(text))) {
                    for (;
                            next < statements.size()
                                    && statements.get(next).text().equals(text);
                            next++) {
                        rows = statements.get(next).run(statement);
                    }
                }
            }
            control.execute("COMMIT");
            return rows;
        } catch (SQLException | RuntimeException | Error failure) {
            Store.rollBack(connection);
            throw failure;
        }
    }

    @Override
    public List<Sql> count(Batch batch, String session, long after, long number) {
        Sql advance = Sql.of("UPDATE mdt_sessions SET batch = ? WHERE id = ? AND batch = ?", number, session, after);
        Stream<Sql> additions =
                batch.entries().map(entry -> Sql.of(ADD, entry.name(), entry.key(), entry.amount(), session, after));
        return Stream.concat(additions, Stream.of(advance)).toList();
    }

    @Override
    public List<Sql> fold() {
        return List.of();
    }

    @Override
    public List<Sql> lockFolds() {
        return List.of();
    }

    @Override
    public List<String> tablesOfCounts() {
        return List.of("mdt_totals");
    }

    @Override
    public List<Sql> lockSessions() {
        return List.of();
    }
}
