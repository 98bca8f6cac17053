package io.mdt.cluster;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The store for PostgreSQL. It relies on no state of a connection, which a pool or PgBouncer may have set or may not
 * keep.
 */
final class PostgresStore implements Store {
    private static final int MOST_ENTRIES_PER_FOLD = 100_000;

    /**
     * Opens every write transaction, with settings that last until the commit. Its query returns a count, since a
     * result that is not text lets the driver send everything at once.
     */
    private static final String BEGIN = """
            BEGIN ISOLATION LEVEL READ COMMITTED;
            SET LOCAL lock_timeout = '10s';
            SET LOCAL client_min_messages = warning;
            SET LOCAL jit = off;
            SELECT count(set_config('synchronous_commit', 'on', true))
            WHERE current_setting('synchronous_commit') IN ('off', 'local');
            """;

    /** The warnings with which a commit stops waiting for its standby: after a cancel, and at a shutdown. */
    private static final Set<String> NOT_YET_DURABLE = Set.of("01000", "57P01");

    /**
     * The key of the advisory lock that a fold holds. It is a table's id, so that clusters in other schemas have their
     * own.
     */
    private static final String FOLD_LOCK = "'mdt_deltas'::regclass::oid::bigint";

    private PostgresStore() {}

    /**
     * Returns the store, or throws unless the database's encoding is UTF8 or SQL_ASCII. In another encoding, one key
     * that cannot be converted would make its whole batch fail for ever.
     */
    static PostgresStore checked(Connection connection) throws SQLException {
        PostgresStore store = new PostgresStore();
        String encoding =
                store.read(connection, Sql.of("SHOW server_encoding")).get(0).text(0);
        if (!encoding.equals("UTF8") && !encoding.equals("SQL_ASCII")) {
            throw new ClusterException("the database's encoding must be UTF8, and is " + encoding);
        }
        return store;
    }

    @Override
    public String schemaFile() {
        return "postgresql.sql";
    }

    @Override
    public Sql findTables() {
        return Sql.of("SELECT count(to_regclass('mdt_meta'))");
    }

    @Override
    public String translate(String text) {
        return text.replace("{now}", "floor(extract(epoch FROM clock_timestamp()) * 1000)::bigint")
                .replace("{least}", "least")
                .replace("{greatest}", "greatest");
    }

    /** Sends the transaction in one piece, commit included, so that a client that is paused holds no lock meanwhile. */
    @Override
    public List<Sql.Row> write(Connection connection, List<Sql> statements) throws SQLException {
        String text = statements.stream().map(Sql::text).collect(Collectors.joining(";\n", BEGIN, ";\nCOMMIT"));
        List<Object> arguments =
                statements.stream().flatMap(sql -> sql.arguments().stream()).toList();
        try (PreparedStatement statement = connection.prepareStatement(translate(text))) {
            List<Sql.Row> rows = new Sql(text, arguments).run(statement);
            for (SQLWarning warning = statement.getWarnings(); warning != null; warning = warning.getNextWarning()) {
                if (NOT_YET_DURABLE.contains(String.valueOf(warning.getSQLState()))) {
                    throw new SQLException("the commit may not be durable: " + warning.getMessage(), warning);
                }
            }
            return rows;
        } catch (SQLException | RuntimeException | Error failure) {
            Store.rollBack(connection);
            throw failure;
        }
    }

    /**
     * Appends the batch to {@code mdt_deltas} in one statement, so all of a large batch has arrived before a row is
     * locked. An upsert for each key would make sessions that share keys wait for each other's commits, or deadlock.
     */
    @Override
    public List<Sql> count(Batch batch, String session, long after, long number) {
        List<Batch.Entry> entries = batch.entries().toList();
        return List.of(Sql.of(
                """
                WITH advanced AS (UPDATE mdt_sessions SET batch = ? WHERE id = ? AND batch = ? RETURNING 1)
                INSERT INTO mdt_deltas (name, entries, keys, amounts)
                SELECT name, count(*), array_agg(key), array_agg(amount)
                FROM unnest(?::text[], ?::text[], ?::bigint[]) AS entry (name, key, amount)
                WHERE EXISTS (SELECT 1 FROM advanced)
                GROUP BY name""",
                number,
                session,
                after,
                entries.stream().map(Batch.Entry::name).toArray(String[]::new),
                entries.stream().map(Batch.Entry::key).toArray(String[]::new),
                entries.stream().map(Batch.Entry::amount).toArray(Long[]::new)));
    }

    @Override
    public List<Sql> fold() {
        return List.of(Sql.of("""
                WITH oldest AS (
                    SELECT id, sum(entries) OVER (ORDER BY id) - entries AS before FROM mdt_deltas
                    WHERE (SELECT pg_try_advisory_xact_lock(%1$s))
                ), taken AS (
                    DELETE FROM mdt_deltas WHERE id IN (SELECT id FROM oldest WHERE before < %2$s)
                    RETURNING name, keys, amounts
                ), halves AS (
                    SELECT name, key, sum(amount >> 32)::bigint << 32 AS high, sum(amount & 4294967295)::bigint AS low
                    FROM taken, unnest(keys, amounts) AS entry (key, amount) GROUP BY name, key
                ), folded AS (
                    INSERT INTO mdt_totals SELECT name, key, %3$s FROM halves
                    ON CONFLICT (name, key) DO UPDATE SET value = %4$s
                )
                SELECT 1 FROM oldest WHERE before >= %2$s LIMIT 1""".formatted(
                        FOLD_LOCK,
                        MOST_ENTRIES_PER_FOLD,
                        Store.wrappingSum("high", "low"),
                        Store.wrappingSum("mdt_totals.value", "excluded.value"))));
    }

    @Override
    public List<Sql> lockFolds() {
        return List.of(Sql.of("SELECT 1 FROM pg_advisory_xact_lock(" + FOLD_LOCK + ")"));
    }

    @Override
    public List<String> tablesOfCounts() {
        return List.of("mdt_deltas", "mdt_totals");
    }

    @Override
    public List<Sql> lockSessions() {
        return List.of(Sql.of("SELECT 1 FROM pg_advisory_xact_lock('mdt_sessions'::regclass::oid::bigint)"));
    }
}
