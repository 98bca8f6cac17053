package io.mdt.cluster;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.postgresql.ds.PGSimpleDataSource;
import org.sqlite.SQLiteDataSource;

/** A test's own database, and what a person would do to it with plain SQL. */
record Db(String url) {
    private static final String SQLITE = "jdbc:sqlite:";

    /** Returns the usual builder: on a file for SQLite. */
    Cluster.Builder builder() {
        return url.startsWith(SQLITE)
                ? Cluster.inFile(Path.of(url.substring(SQLITE.length())))
                : Cluster.on(dataSource());
    }

    DataSource dataSource() {
        if (url.startsWith(SQLITE)) {
            SQLiteDataSource source = new SQLiteDataSource();
            source.setUrl(url);
            return source;
        }
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl(url);
        return source;
    }

    Connection connect() throws SQLException {
        return DriverManager.getConnection(url);
    }

    void execute(String sql) {
        try (Connection connection = connect();
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException failure) {
            throw new AssertionError(failure);
        }
    }

    long number(String query) {
        return ask(query).get(0).number(0);
    }

    /** Returns a counter's stored total. */
    long total(String name) {
        return counts(name).getOrDefault("", 0L);
    }

    Map<String, Long> counts(String name) {
        return ask("SELECT key, value FROM mdt_counts WHERE name = ?", name).stream()
                .collect(Collectors.toMap(row -> row.text(0), row -> row.number(1)));
    }

    private List<Sql.Row> ask(String query, Object... arguments) {
        try (Connection connection = connect();
                PreparedStatement statement = connection.prepareStatement(query)) {
            return Sql.of(query, arguments).run(statement);
        } catch (SQLException failure) {
            throw new AssertionError(failure);
        }
    }
}
