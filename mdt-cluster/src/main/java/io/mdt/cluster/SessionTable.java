package io.mdt.cluster;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.mdt.core.internal.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** The statements on sessions and epochs. Each is harmless if it is repeated or comes late. */
final class SessionTable {
    /** The batch number of a session that has no row. */
    static final long GONE = -1;

    private static final long FIRST_POLL_MILLIS = 2;
    private static final long LONGEST_POLL_MILLIS = 100;

    private final Database database;

    /**
     * The database's answer to a session.
     *
     * @param counted the number of its last batch that has been counted, or {@link #GONE}
     * @param now the database's time
     */
    record Receipt(String session, long counted, long epoch, long now) {}

    SessionTable(Database database) {
        this.database = database;
    }

    /**
     * Writes the row of a new session. Each attempt has a new id, so one that comes late cannot bring back a session
     * that has ended.
     */
    Receipt open(Duration timeout) {
        String host = requireNonNullElse(System.getenv("HOSTNAME"), "process");
        return database.run("start a session", Deadline.after(Database.TIMEOUT), connection -> {
            String id = host + ":" + ProcessHandle.current().pid() + ":" + UUID.randomUUID();
            return receiptIn(id, database.store.write(connection, insert(id, timeout, Long.MAX_VALUE)));
        });
    }

    /** Writes a session's row anew, unless the database's clock has reached {@code before}. */
    void restore(String id, Duration timeout, long before) {
        database.write("restore the session", insert(id, timeout, before));
    }

    private static List<Sql> insert(String id, Duration timeout, long before) {
        Sql insert = Sql.of(
                "INSERT INTO mdt_sessions SELECT ?, 0, NULL, 0, ?, {now}, NULL WHERE {now} < ? ON CONFLICT DO NOTHING",
                id,
                MILLISECONDS.convert(timeout),
                before);
        return List.of(insert, askForReceipt(id));
    }

    /**
     * Counts a batch as {@code number}, if the session's last counted batch was {@code after}. It writes the session's
     * row in any case, which is its sign of life, and makes even the answer to a duplicate wait for a synchronous
     * standby.
     *
     * @param epoch the epoch to acknowledge, or 0 for none. This batch and the earlier ones must hold every update that
     *     the process made before that epoch began.
     */
    Receipt send(String id, long after, long number, Batch batch, long epoch) {
        List<Sql> statements = new ArrayList<>();
        if (number != after) {
            statements.addAll(database.store.count(batch, id, after, number));
        }
        statements.add(Sql.of("""
                UPDATE mdt_sessions SET seen_at = {now}, suspected_at = NULL,
                    epoch = {greatest}(coalesce(epoch, 0), CASE WHEN batch = ? THEN ? ELSE 0 END)
                WHERE id = ?""", number, epoch, id));
        statements.add(askForReceipt(id));
        Receipt receipt = receiptIn(id, database.run("sync", Deadline.after(Database.TIMEOUT), connection -> {
            batch.unanswered.incrementAndGet();
            return database.store.write(connection, statements);
        }));
        batch.unanswered.decrementAndGet();
        return receipt;
    }

    void close(String id) {
        database.write(
                "end the session",
                List.of(
                        Sql.of("DELETE FROM mdt_sessions WHERE id = ?", id),
                        Sql.of("DELETE FROM mdt_leases WHERE session_id = ?", id)));
    }

    /**
     * Raises the epoch for an exact read, and returns it. Epochs follow the database's clock, so one that a failover
     * has lost is not given out again.
     */
    long raiseEpoch(Deadline deadline) {
        List<Sql> statements = List.of(
                Sql.of("UPDATE mdt_meta SET epoch = {greatest}(epoch + 1, {now})"),
                Sql.of("SELECT epoch FROM mdt_meta"));
        return database.write("start an exact read", deadline, statements)
                .get(0)
                .number(0);
    }

    /** Returns once every session has reached the epoch or has been ended. At the deadline it names those that lag. */
    void awaitEpoch(long epoch, Deadline deadline) {
        List<String> lagging = sessionsBefore(epoch, deadline);
        Throwable cause = null;
        for (long pause = FIRST_POLL_MILLIS; !lagging.isEmpty(); pause = Math.min(2 * pause, LONGEST_POLL_MILLIS)) {
            Deadline.after(Duration.ofMillis(pause)).orEarlier(deadline).sleep();
            if (deadline.hasPassed()) {
                throw new ClusterException(
                        "the exact read timed out, since these sessions have not synced: " + lagging, cause);
            }
            try {
                expire(deadline);
                lagging = sessionsBefore(epoch, deadline);
            } catch (ClusterException failure) {
                // A database that fails over may be back in time.
                cause = failure;
            }
        }
    }

    private List<String> sessionsBefore(long epoch, Deadline deadline) {
        Sql query = Sql.of("SELECT id FROM mdt_sessions WHERE epoch < ? ORDER BY id", epoch);
        return database.read("look for sessions that lag", deadline, query).stream()
                .map(row -> row.text(0))
                .toList();
    }

    /**
     * Ends silent sessions in two steps: it marks one as suspected after half of its time-out, and deletes it after
     * another half. So when the database itself has been away, every session has half of its time-out to come back.
     */
    void expire(Deadline deadline) {
        List<Sql> statements = new ArrayList<>(database.store.lockSessions());
        statements.add(Sql.of("DELETE FROM mdt_sessions WHERE timeout_ms / 2 < {now} - suspected_at"));
        statements.add(
                Sql.of(
                        "UPDATE mdt_sessions SET suspected_at = {now} WHERE suspected_at IS NULL AND timeout_ms / 2 < {now} - seen_at"));
        statements.add(Sql.of("DELETE FROM mdt_leases WHERE session_id NOT IN (SELECT id FROM mdt_sessions)"));
        database.write("end silent sessions", deadline, statements);
    }

    private static Sql askForReceipt(String id) {
        return Sql.of(
                "SELECT coalesce((SELECT batch FROM mdt_sessions WHERE id = ?), -1), epoch, {now} FROM mdt_meta", id);
    }

    private static Receipt receiptIn(String id, List<Sql.Row> rows) {
        Sql.Row row = rows.get(0);
        return new Receipt(id, row.number(0), row.number(1), row.number(2));
    }
}
