package io.mdt.cluster;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A statement and its bound arguments, which are strings, numbers or arrays of them. Where PostgreSQL and SQLite spell
 * a thing differently, the text has {@code {now}}, {@code {least}} or {@code {greatest}}.
 */
record Sql(String text, List<Object> arguments) {
    /** One row of a result. */
    record Row(List<Object> columns) {
        long number(int column) {
            return ((Number) columns.get(column)).longValue();
        }

        String text(int column) {
            return (String) columns.get(column);
        }
    }

    static Sql of(String text, Object... arguments) {
        return new Sql(text, List.of(arguments));
    }

    Sql followedBy(Sql rest) {
        return new Sql(
                text + rest.text,
                Stream.concat(arguments.stream(), rest.arguments.stream()).toList());
    }

    /** Binds the arguments and runs the statement. Returns the rows of its last result, none of which may hold NULL. */
    List<Row> run(PreparedStatement statement) throws SQLException {
        for (int index = 0; index < arguments.size(); index++) {
            Object argument = arguments.get(index);
            if (argument instanceof Object[] elements) {
                String type = elements instanceof String[] ? "text" : "int8";
                statement.setArray(index + 1, statement.getConnection().createArrayOf(type, elements));
            } else {
                statement.setObject(index + 1, argument);
            }
        }
        List<Row> rows = List.of();
        boolean hasRows = statement.execute();
        while (hasRows || statement.getUpdateCount() != -1) {
            if (hasRows) {
                rows = rowsOf(statement);
            }
            hasRows = statement.getMoreResults();
        }
        return rows;
    }

    private static List<Row> rowsOf(Statement statement) throws SQLException {
        try (ResultSet result = statement.getResultSet()) {
            List<Row> rows = new ArrayList<>();
            int width = result.getMetaData().getColumnCount();
            while (result.next()) {
                Object[] columns = new Object[width];
                for (int column = 0; column < width; column++) {
                    columns[column] = result.getObject(column + 1);
                }
                rows.add(new Row(List.of(columns)));
            }
            return rows;
        }
    }
}
