package io.mdt.cluster;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The statements on one quota. Each exchange of room locks the quota's row first, so exchanges are made one at a time.
 */
final class QuotaTable {
    private static final String WINDOW_START = "CASE WHEN window_ms = 0 THEN 0 ELSE {now} / window_ms * window_ms END";
    private static final String FREE = "{greatest}(0, quota_limit - leased)";
    private static final String IS_NEW_REQUEST = """
            EXISTS (SELECT 1 FROM mdt_sessions WHERE id = ?) AND NOT EXISTS (
                SELECT 1 FROM mdt_leases WHERE session_id = ? AND name = mdt_quotas.name AND request >= ?)""";

    private final Database database;
    final String name;

    /**
     * A request to change how much room a session holds. Sent again with the same number, it gets the same grant.
     *
     * @param need what must be granted, or else nothing is
     * @param want what is granted if it is no more than a fair share of what is free
     * @param returned what is given back, if {@code term} has not ended
     */
    record Request(String session, long number, long need, long want, long returned, long term) {}

    /**
     * The state of the quota after a request.
     *
     * @param answered false if the session has no row, so that nothing was done
     * @param millisLeft the time until the window ends, or {@link Long#MAX_VALUE} without one
     */
    record Reply(boolean answered, long granted, long term, long limit, long free, long millisLeft) {}

    QuotaTable(Database database, String name) {
        this.database = database;
        this.name = name;
    }

    /** Creates the quota unless it exists, and refuses one that is something else or has another window. */
    void declare(long limit, long windowMillis) {
        Schema.Kind kind = Schema.Kind.QUOTA;
        Sql insert = Sql.of(
                "INSERT INTO mdt_quotas SELECT name, ?, ?, 0, ?, 0, 0 FROM mdt_objects WHERE name = ? AND kind = ? "
                        + "ON CONFLICT DO NOTHING",
                limit,
                windowMillis,
                ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE / 2),
                name,
                kind.code);
        Sql stored = Sql.of(
                "SELECT kind, coalesce(window_ms, ?) FROM mdt_objects LEFT JOIN mdt_quotas USING (name) WHERE name = ?",
                windowMillis,
                name);
        for (Sql.Row row : database.write("look up \"" + name + "\"", List.of(kind.claim(name), insert, stored))) {
            kind.check(name, row.number(0));
            checkWindow(row.number(1), windowMillis);
        }
    }

    void checkWindow(long storedMillis, long askedMillis) {
        if (storedMillis != askedMillis) {
            throw new IllegalArgumentException("the quota \"" + name + "\" has " + describe(storedMillis)
                    + ", and cannot be opened with " + describe(askedMillis) + ": drop it first");
        }
    }

    /** Carries out a request in one transaction, and returns the reply, or empty if the quota has been dropped. */
    Optional<Reply> exchange(Request request) {
        String session = request.session();
        long number = request.number();
        Sql clearGrant = Sql.of("UPDATE mdt_quotas SET last_grant = 0 WHERE name = ?", name);
        List<Sql> statements = List.of(
                // This locks and writes the quota's row even for a duplicate request, whose answer must wait for a
                // synchronous standby too.
                clearGrant,
                Sql.of(
                        "UPDATE mdt_quotas SET window_start = %1$s, term = term + 1, leased = 0 WHERE name = ? AND window_start < %1$s"
                                .formatted(WINDOW_START),
                        name),
                Sql.of(
                        """
                        UPDATE mdt_quotas SET
                            leased = CASE WHEN term = ? THEN {greatest}(0, leased - ?) ELSE leased END,
                            last_grant = CASE WHEN %1$s < ? THEN 0 ELSE {greatest}(?,
                                {least}(?, %1$s / (4 * (SELECT {greatest}(1, count(*)) FROM mdt_sessions)))) END
                        WHERE name = ? AND %2$s""".formatted(FREE, IS_NEW_REQUEST),
                        request.term(),
                        request.returned(),
                        request.need(),
                        request.need(),
                        request.want(),
                        name,
                        session,
                        session,
                        number),
                Sql.of("UPDATE mdt_quotas SET leased = leased + last_grant WHERE name = ?", name),
                Sql.of("""
                        INSERT INTO mdt_leases SELECT ?, name, ?, term, last_grant FROM mdt_quotas WHERE name = ? AND %s
                        ON CONFLICT (session_id, name)
                        DO UPDATE SET request = excluded.request, term = excluded.term, granted = excluded.granted""".formatted(IS_NEW_REQUEST), session, number, name, session, session, number),
                // Clear the grant again before the commit, so that no transaction finds another's in the row, even one
                // that began before the quota existed.
                clearGrant,
                Sql.of("""
                        SELECT coalesce(request, 0), CASE WHEN request = ? AND mdt_leases.term = mdt_quotas.term THEN granted ELSE 0 END,
                            mdt_quotas.term, quota_limit, %s, window_ms, window_start + window_ms - {now}
                        FROM mdt_quotas LEFT JOIN mdt_leases ON mdt_leases.name = mdt_quotas.name AND session_id = ?
                        WHERE mdt_quotas.name = ?""".formatted(FREE), number, session, name));
        return database.write("lease room of \"" + name + "\"", statements).stream()
                .findFirst()
                .map(row -> new Reply(
                        row.number(0) >= number,
                        row.number(1),
                        row.number(2),
                        row.number(3),
                        row.number(4),
                        row.number(5) == 0 ? Long.MAX_VALUE : row.number(6)));
    }

    private static String describe(long windowMillis) {
        return windowMillis == 0 ? "no window" : "a window of " + Duration.ofMillis(windowMillis);
    }
}
