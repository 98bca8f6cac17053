package io.mdt.cluster;

import io.mdt.core.internal.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * Runs the commands that drop a name or change a quota's limit, which would do harm if an abandoned attempt took effect
 * after a later command. So each attempt has a number, which it writes to the session's row, and it changes nothing if
 * the row already has a higher one.
 */
final class Commands {
    private static final String IS_LATEST = " AND EXISTS (SELECT 1 FROM mdt_sessions WHERE id = ? AND command = ?)";
    /** Deleting a large map takes a while. */
    private static final Duration DROP_TIMEOUT = Duration.ofMinutes(1);

    private final Database database;
    private final Outbox outbox;
    private final Syncer syncer;
    private final AtomicLong numbers = new AtomicLong();

    Commands(Database database, Outbox outbox, Syncer syncer) {
        this.database = database;
        this.outbox = outbox;
        this.syncer = syncer;
    }

    void drop(String name) {
        List<Sql> deletions = Stream.concat(
                        database.store.tablesOfCounts().stream(), Stream.of("mdt_objects", "mdt_quotas", "mdt_leases"))
                .map(table -> Sql.of("DELETE FROM " + table + " WHERE name = ?", name))
                .toList();
        run("drop \"" + name + "\"", Deadline.after(DROP_TIMEOUT), database.store.lockFolds(), deletions);
    }

    void setLimit(String name, long limit) {
        Sql update = Sql.of("UPDATE mdt_quotas SET quota_limit = ? WHERE name = ?", limit, name);
        run("set the limit of \"" + name + "\"", Deadline.after(Database.TIMEOUT), List.of(), List.of(update));
    }

    /**
     * Takes the locks and makes the changes in one transaction, and tries again if another command has overtaken it or
     * the session has ended. Each change must end in a WHERE clause, to which {@link #IS_LATEST} is appended.
     */
    private void run(String purpose, Deadline deadline, List<Sql> locks, List<Sql> changes) {
        while (database.run(purpose, deadline, connection -> database.store.write(connection, numbered(locks, changes)))
                .isEmpty()) {
            syncer.sync(deadline);
        }
    }

    private List<Sql> numbered(List<Sql> locks, List<Sql> changes) {
        String session = outbox.session();
        long number = numbers.incrementAndGet();
        Sql isLatest = Sql.of(IS_LATEST, session, number);
        List<Sql> statements = new ArrayList<>(locks);
        statements.add(
                Sql.of("UPDATE mdt_sessions SET command = {greatest}(command, ?) WHERE id = ?", number, session));
        changes.forEach(change -> statements.add(change.followedBy(isLatest)));
        statements.add(Sql.of("SELECT 1 WHERE 1 = 1").followedBy(isLatest));
        return statements;
    }
}
