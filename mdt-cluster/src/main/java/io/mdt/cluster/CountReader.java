package io.mdt.cluster;

import io.mdt.core.internal.Deadline;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** Reads the stored counts, and adds exactly those of this process's updates that they lack. */
final class CountReader {
    /** SQLite before 3.32 takes only 999 arguments. */
    private static final int NAMES_PER_QUERY = 900;

    private static final int MOST_ATTEMPTS = 5;

    private final Database database;
    private final Outbox outbox;
    private final AtomicLong readings = new AtomicLong();

    CountReader(Database database, Outbox outbox) {
        this.database = database;
        this.outbox = outbox;
    }

    /**
     * Returns a key's stored count, plus this process's updates that it lacks. If those cannot be told, it runs
     * {@code catchUp}, which syncs, and tries again. That is needed only if the session has timed out, or after a
     * failover.
     */
    long strongCount(Tally tally, String key, Runnable catchUp) {
        for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
            Optional<Long> count = read(
                    List.of(tally.name()), key, totals -> totals.applyAsLong(tally.name()) + tally.pendingAmount(key));
            if (count.isPresent()) {
                return count.get();
            }
            catchUp.run();
        }
        throw new ClusterException("could not read \"" + tally.name() + "\": the session keeps changing");
    }

    /** Brings the weak values up to date. If the session has just been lost, it leaves them to the next sync. */
    void refresh(List<CounterTally> counters) {
        long reading = readings.incrementAndGet();
        for (int first = 0; first < counters.size(); first += NAMES_PER_QUERY) {
            List<CounterTally> some = counters.subList(first, Math.min(counters.size(), first + NAMES_PER_QUERY));
            Optional<Boolean> unused = read(some.stream().map(Tally::name).toList(), "", totals -> {
                some.forEach(counter -> counter.refresh(reading, totals.applyAsLong(counter.name())));
                return true;
            });
        }
    }

    /** Returns the stored counts of one name that are not zero, as of one instant. */
    Map<String, Long> stored(String name, Deadline deadline) {
        Sql query = Sql.of("SELECT key, value FROM mdt_counts WHERE name = ? AND value <> 0", name);
        return database.read("read \"" + name + "\"", deadline, query).stream()
                .collect(Collectors.toUnmodifiableMap(row -> row.text(0), row -> row.number(1)));
    }

    /**
     * Reads one key of some names, and in the same snapshot how many batches of this session they hold. Then it gives
     * {@code use}, under the outbox's lock, each name's total with all later batches added.
     */
    private <T> Optional<T> read(List<String> names, String key, Function<ToLongFunction<String>, T> use) {
        String session = outbox.session();
        List<Object> arguments = new ArrayList<>(List.of(session, key));
        arguments.addAll(names);
        String text = "SELECT 0, '', batch FROM mdt_sessions WHERE id = ? UNION ALL "
                + "SELECT 1, name, value FROM mdt_counts WHERE key = ? AND name IN (?" + ", ?".repeat(names.size() - 1)
                + ")";
        long counted = SessionTable.GONE;
        Map<String, Long> stored = new HashMap<>();
        for (Sql.Row row :
                database.read("read the counts", Deadline.after(Database.TIMEOUT), new Sql(text, arguments))) {
            if (row.number(0) == 0) {
                counted = row.number(2);
            } else {
                stored.put(row.text(1), row.number(2));
            }
        }
        return outbox.withBatchesAfter(
                session,
                counted,
                batches -> use.apply(name -> stored.getOrDefault(name, 0L)
                        + batches.stream()
                                .mapToLong(batch -> batch.amountOf(name, key))
                                .sum()));
    }
}
