package io.mdt.jmh.report;

import io.mdt.jmh.run.Pace;
import io.mdt.jmh.run.Trial;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Rows that run at one pace and are reported together. */
public record Section(String name, Pace pace, List<? extends Row> rows) {
    /** Returns the name by which a filter and the progress know a row. */
    public String nameOf(Row row) {
        return name + ": " + row.title();
    }

    /** Returns this section with only the rows that pass a test. */
    public Section keeping(Predicate<Row> test) {
        return new Section(name, pace, rows.stream().filter(test).toList());
    }

    /** Returns each trial of the rows that can run here, once. */
    public Stream<Trial> trials() {
        return rows.stream()
                .filter(Row::isSupported)
                .flatMap(row -> row.trials().stream())
                .distinct();
    }

    /** Returns the rows of one kind. */
    public <R extends Row> List<R> rowsOf(Class<R> kind) {
        return rows.stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}
