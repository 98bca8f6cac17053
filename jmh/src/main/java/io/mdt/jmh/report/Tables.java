package io.mdt.jmh.report;

import static java.util.stream.Collectors.toCollection;

import io.mdt.jmh.run.Metric;
import io.mdt.jmh.run.Results;
import io.mdt.jmh.run.Trial;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Lays rows out as Markdown tables, whose columns are aligned so that a terminal can show them too. */
public final class Tables {
    private Tables() {}

    /** Returns both sides' figures and their ratio. */
    public static String comparisons(List<Comparison> rows, Results results) {
        return table(List.of("Workload", "MDT", "Best rival", "Its figure", "Ratio"), "LRLRR", rows, row -> {
            Trial rival = row.bestRival(results);
            return List.of(
                    row.title(),
                    results.of(row.ours(), row.metric()).format(row.metric().unit()),
                    rival.contender(),
                    results.of(rival, row.metric()).format(row.metric().unit()),
                    row.formatRatio(results));
        });
    }

    static String ratios(List<Comparison> rows, Results results) {
        return table(
                List.of("Program", "Best rival", "Ratio"),
                "LLR",
                rows,
                row -> List.of(row.title(), row.bestRival(results).contender(), row.formatRatio(results)));
    }

    static String costs(List<Cost> rows, Results results) {
        return table(
                List.of("Cost", "Time"),
                "LR",
                rows,
                row -> List.of(row.title(), row.nanoseconds(results).format(" ns")));
    }

    /** Returns a line for each interval and each other contender, and a column for each thread count. */
    static String sweep(Sweep sweep, Results results) {
        Map<String, List<String>> lines = new LinkedHashMap<>();
        BiConsumer<String, Trial> addCell =
                (label, trial) -> lines.computeIfAbsent(label, first -> new ArrayList<>(List.of(label)))
                        .add(results.of(trial, Metric.THROUGHPUT).format(""));
        List<String> headings = new ArrayList<>(List.of("Interval"));
        for (int threads : sweep.threadCounts()) {
            headings.add(threads(threads));
            Sweep.INTERVALS.forEach(interval -> addCell.accept(interval.toString(), sweep.point(threads, interval)));
            sweep.others(threads).forEach(other -> addCell.accept(other.contender(), other));
        }
        return table(headings, "L" + "R".repeat(headings.size() - 1), lines.values(), line -> line);
    }

    static String threads(int count) {
        return count == 1 ? "1 thread" : count + " threads";
    }

    /** {@code alignments} has an L or an R for each column. */
    private static <R> String table(
            List<String> headings, String alignments, Collection<R> rows, Function<R, List<String>> cells) {
        List<List<String>> lines =
                Stream.concat(Stream.of(headings), rows.stream().map(cells)).toList();
        List<StringBuilder> text = Stream.generate(() -> new StringBuilder("|"))
                .limit(lines.size())
                .collect(toCollection(ArrayList::new));
        StringBuilder rule = new StringBuilder("|");
        for (int column = 0; column < headings.size(); column++) {
            int width = widthOf(column, lines);
            boolean right = alignments.charAt(column) == 'R';
            rule.append("-".repeat(width + 1)).append(right ? ":|" : "-|");
            String format = " %" + (right ? "" : "-") + width + "s |";
            for (int line = 0; line < lines.size(); line++) {
                text.get(line).append(format.formatted(lines.get(line).get(column)));
            }
        }
        text.add(1, rule);
        return String.join("\n", text) + "\n";
    }

    private static int widthOf(int column, List<List<String>> lines) {
        return lines.stream().mapToInt(line -> line.get(column).length()).max().orElseThrow();
    }
}
