package io.mdt.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.mdt.core.internal.Deadline;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;

/** Creates the tables, checks their version, and keeps each name to one kind of object. */
final class Schema {
    private static final int VERSION = 1;

    /** What a name can be. The codes are stored. */
    enum Kind {
        COUNTER(1, "a counter"),
        COUNTER_MAP(2, "a counter map"),
        QUOTA(3, "a quota");

        final int code;
        private final String description;

        Kind(int code, String description) {
            this.code = code;
            this.description = description;
        }

        /** Refuses a name whose stored kind is another. */
        void check(String name, long storedCode) {
            for (Kind stored : values()) {
                if (stored != this && stored.code == storedCode) {
                    throw new IllegalArgumentException(
                            "\"" + name + "\" is " + stored.description + ", and cannot also be " + description);
                }
            }
        }

        /** Returns a statement that gives a name this kind, unless it has one. */
        Sql claim(String name) {
            return Sql.of("INSERT INTO mdt_objects VALUES (?, ?) ON CONFLICT DO NOTHING", name, code);
        }
    }

    private Schema() {}

    /**
     * Creates the tables if they are absent, and checks their format version. It looks for them first, so a user who
     * may not create tables can use those of an administrator.
     */
    static void createOrCheck(Database database) {
        try {
            database.run("create the tables", Deadline.after(Database.TIMEOUT), connection -> {
                Store store = database.store;
                boolean exist =
                        store.read(connection, store.findTables()).get(0).number(0) != 0;
                return exist ? List.of() : store.write(connection, statementsOf(store));
            });
        } catch (ClusterException failure) {
            // Of the processes that race to create the tables, one commits them all. The others fail, and then find the
            // tables.
            if (ask(database, database.store.findTables()) == 0) {
                throw failure;
            }
        }
        long version = ask(database, Sql.of("SELECT coalesce(max(version), 0) FROM mdt_meta"));
        if (version != VERSION) {
            throw new ClusterException("the tables have format version " + version + ", and this release of "
                    + "mdt-cluster knows only version " + VERSION + (version > VERSION ? ": upgrade it" : ""));
        }
    }

    static void declare(Database database, String name, Kind kind) {
        Sql stored = Sql.of("SELECT kind FROM mdt_objects WHERE name = ?", name);
        for (Sql.Row row : database.write("look up \"" + name + "\"", List.of(kind.claim(name), stored))) {
            kind.check(name, row.number(0));
        }
    }

    private static long ask(Database database, Sql query) {
        return database.read("find the tables", Deadline.after(Database.TIMEOUT), query)
                .get(0)
                .number(0);
    }

    private static List<Sql> statementsOf(Store store) {
        try (InputStream file = requireNonNull(Schema.class.getResourceAsStream(store.schemaFile()))) {
            String script = new String(file.readAllBytes(), UTF_8);
            return Stream.of(script.split(";\\s*\\n")).map(Sql::of).toList();
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }
}
