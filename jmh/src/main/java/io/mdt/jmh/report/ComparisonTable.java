package io.mdt.jmh.report;

import static java.util.stream.Collectors.joining;

import io.mdt.jmh.workload.Contender;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Lays outcomes out as a plain-text table, a row for each. */
public final class ComparisonTable {
    private static final String GAP = "  ";
    private static final List<Column> COLUMNS = List.of(
            Column.text("Workload", outcome -> outcome.comparison().title()),
            Column.number("Interval", ComparisonTable::interval),
            Column.throughput("MDT", outcome -> outcome.comparison().ours()),
            Column.text("Reference", outcome -> outcome.comparison().reference().label()),
            Column.throughput("ops/us", outcome -> outcome.comparison().reference()),
            Column.text("Fastest rival", outcome -> outcome.fastestRival().label()),
            Column.throughput("ops/us", Outcome::fastestRival),
            Column.number("Ratio", outcome -> String.format(Locale.ROOT, "%.2fx", outcome.ratio())));

    private ComparisonTable() {}

    /** Returns the table's lines: the headings, a rule, and the rows. */
    public static List<String> lines(List<Outcome> outcomes) {
        List<List<String>> columns =
                COLUMNS.stream().map(column -> column.cells(outcomes)).toList();
        return IntStream.range(0, columns.get(0).size())
                .mapToObj(line -> columns.stream().map(cells -> cells.get(line)).collect(joining(GAP)))
                .toList();
    }

    private static String interval(Outcome outcome) {
        return outcome.comparison().workload().interval().map(String::valueOf).orElse("-");
    }

    private record Column(String heading, boolean alignedRight, Function<Outcome, String> content) {
        static Column text(String heading, Function<Outcome, String> content) {
            return new Column(heading, false, content);
        }

        static Column number(String heading, Function<Outcome, String> content) {
            return new Column(heading, true, content);
        }

        static Column throughput(String heading, Function<Outcome, Contender> contender) {
            return number(
                    heading,
                    outcome -> outcome.throughputOf(contender.apply(outcome)).format());
        }

        /** Returns the heading, a rule and a cell for each outcome, all of one width. */
        List<String> cells(List<Outcome> outcomes) {
            List<String> cells = new ArrayList<>(List.of(heading));
            outcomes.forEach(outcome -> cells.add(content.apply(outcome)));
            int width = cells.stream().mapToInt(String::length).max().orElseThrow();
            cells.add(1, "-".repeat(width));
            return cells.stream().map(cell -> pad(cell, width)).toList();
        }

        private String pad(String cell, int width) {
            String padding = " ".repeat(width - cell.length());
            return alignedRight ? padding + cell : cell + padding;
        }
    }
}
