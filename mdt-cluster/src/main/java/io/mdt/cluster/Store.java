package io.mdt.cluster;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** All that differs between PostgreSQL and SQLite. Every connection passed to a method is in auto-commit mode. */
sealed interface Store permits PostgresStore, SqliteStore {
    static Store of(Connection connection) throws SQLException {
        String product = connection.getMetaData().getDatabaseProductName();
        return switch (product) {
            case "PostgreSQL" -> PostgresStore.checked(connection);
            case "SQLite" -> new SqliteStore();
            default ->
                throw new ClusterException("a cluster cannot run on " + product + ": add org.postgresql:postgresql and "
                        + "give it a DataSource of PostgreSQL, or add org.xerial:sqlite-jdbc and use Cluster.inFile");
        };
    }

    /** Returns the name of the resource that creates the tables. */
    String schemaFile();

    /** Returns a query of one number, which is 0 unless the tables exist. */
    Sql findTables();

    /** Replaces the placeholders in a {@link Sql}'s text, such as {@code {now}}, by this database's own syntax. */
    String translate(String text);

    /**
     * Runs the statements as one transaction, in which each sees all that was committed before it started. It returns
     * the rows of the last once the commit is durable, and otherwise throws, whether it has committed or not.
     */
    List<Sql.Row> write(Connection connection, List<Sql> statements) throws SQLException;

    /** Runs one query. */
    default List<Sql.Row> read(Connection connection, Sql query) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(translate(query.text()))) {
            return query.run(statement);
        }
    }

    /**
     * Returns statements that add a batch to the stored counts and write {@code number} to the session's row. They do
     * nothing unless the last batch number in that row is {@code after}.
     */
    List<Sql> count(Batch batch, String session, long after, long number);

    /**
     * Returns statements that fold: they move some of the counted batches from {@code mdt_deltas} into
     * {@code mdt_totals}. A row in their result says that more remain. The list is empty if this database needs no
     * folds.
     */
    List<Sql> fold();

    /** Returns statements that keep out folds until the commit. */
    List<Sql> lockFolds();

    /** Returns the tables that hold counts, each of which has a column {@code name}. */
    List<String> tablesOfCounts();

    /** Returns statements that keep out, until the commit, any other transaction that starts with them. */
    List<Sql> lockSessions();

    /**
     * Returns an SQL expression for the sum of two numbers that wraps on overflow as {@code long} does, which neither
     * database's own {@code +} would.
     */
    static String wrappingSum(String left, String right) {
        String low = "((%1$s & 4294967295) + (%2$s & 4294967295))".formatted(left, right);
        return "((((%1$s >> 32) + (%2$s >> 32) + (%3$s >> 32)) << 32) | (%3$s & 4294967295))"
                .formatted(left, right, low);
    }

    /** Rolls back after a failure, so that the connection goes back to its pool with no transaction open. */
    static void rollBack(Connection connection) {
        try (Statement statement = connection.createStatement()) {
            statement.execute("ROLLBACK");
        } catch (SQLException brokenOrNotInATransaction) {
            // Either way no transaction is open, and the failure that led to this rollback is the one to report.
        }
    }
}
