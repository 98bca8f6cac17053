package io.mdt.jmh.cluster;

import com.zaxxer.hikari.HikariDataSource;
import io.mdt.testing.Postgres;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** A PostgreSQL server behind a pool. */
final class Server implements AutoCloseable {
    private final Postgres postgres = Postgres.create();
    final HikariDataSource pool = new HikariDataSource();

    Server(int connections) throws IOException, InterruptedException {
        pool.setJdbcUrl(postgres.url());
        pool.setMaximumPoolSize(connections);
    }

    /** Returns how many rows it has changed. */
    int update(String sql) throws SQLException {
        try (Connection connection = pool.getConnection();
                PreparedStatement statement = connection.prepareStatement(sql)) {
            return statement.executeUpdate();
        }
    }

    long number(String query) throws SQLException {
        try (Connection connection = pool.getConnection();
                PreparedStatement statement = connection.prepareStatement(query);
                ResultSet result = statement.executeQuery()) {
            return result.next() ? result.getLong(1) : 0;
        }
    }

    @Override
    public void close() {
        pool.close();
        postgres.close();
    }
}
