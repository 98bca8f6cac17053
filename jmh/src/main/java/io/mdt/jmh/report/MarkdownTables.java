package io.mdt.jmh.report;

import static java.util.stream.Collectors.joining;

import io.mdt.jmh.run.Measurement;
import io.mdt.jmh.run.Ratio;
import io.mdt.jmh.run.Trial;
import io.mdt.jmh.workload.Contender;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** Lays rows out as Markdown tables. */
final class MarkdownTables {
    private static final double NANOSECONDS_PER_MICROSECOND = 1000;

    private MarkdownTables() {}

    static String comparisons(List<Comparison> comparisons, Results results) {
        StringBuilder table =
                new StringBuilder("| Workload | MDT | Fastest rival | Rival | Ratio |\n|---|--:|---|--:|--:|\n");
        for (Comparison comparison : comparisons) {
            Outcome outcome = results.outcomeOf(comparison);
            table.append(line(List.of(
                    comparison.title(),
                    throughput(results.of(new Trial(comparison.workload(), comparison.ours()))),
                    outcome.fastestRival().label(),
                    throughput(results.of(new Trial(comparison.workload(), outcome.fastestRival()))),
                    String.format(Locale.ROOT, "%.2f", outcome.ratio()))));
        }
        return table.toString();
    }

    static String duels(List<Duel> duels, Results results) {
        StringBuilder table = new StringBuilder("| Workload | Rival | Ratio | 95 % interval |\n|---|---|--:|--:|\n");
        for (Duel duel : duels) {
            Ratio ratio = results.of(duel.trial()).ratio().orElseThrow();
            table.append(line(List.of(
                    duel.title(),
                    duel.trial().contender().label(),
                    String.format(Locale.ROOT, "%.3f", ratio.mean()),
                    String.format(Locale.ROOT, "%.3f to %.3f", ratio.low(), ratio.high()))));
        }
        return table.toString();
    }

    static String figures(List<Figure> figures, Results results) {
        return figures.stream()
                .map(figure -> line(List.of(figure.title(), value(figure.unit(), results.of(figure.trial())))))
                .collect(joining("", "| Figure | Per operation |\n|---|--:|\n", ""));
    }

    /** Returns a line for each interval and each level, and a column for each thread count. */
    static String sweep(Sweep sweep, Results results) {
        StringBuilder table = new StringBuilder(sweepLine(sweep, "Interval", MarkdownTables::threads));
        table.append("|---|").append("--:|".repeat(sweep.threadCounts().size())).append('\n');
        for (int interval : Sweep.INTERVALS) {
            table.append(sweepLine(
                    sweep, String.valueOf(interval), threads -> point(results.of(sweep.point(threads, interval)))));
        }
        for (Contender level : sweep.levels()) {
            table.append(sweepLine(sweep, level.label(), threads -> point(results.of(sweep.level(threads, level)))));
        }
        return table.toString();
    }

    static String threads(int count) {
        return count == 1 ? "1 thread" : count + " threads";
    }

    private static String sweepLine(Sweep sweep, String label, Function<Integer, String> cell) {
        return line(
                Stream.concat(Stream.of(label), sweep.threadCounts().stream().map(cell))
                        .toList());
    }

    private static String line(List<String> cells) {
        return cells.stream().collect(joining(" | ", "| ", " |\n"));
    }

    private static String point(Measurement measurement) {
        if (measurement.overshoot().isEmpty()) {
            return throughput(measurement);
        }
        return String.format(
                Locale.ROOT,
                "%s (+%,.0f)",
                throughput(measurement),
                measurement.overshoot().getAsDouble());
    }

    private static String value(Figure.Unit unit, Measurement measurement) {
        double mean = measurement.mean().perMicrosecond();
        double nanoseconds = NANOSECONDS_PER_MICROSECOND / mean;
        return switch (unit) {
            case NANOSECONDS -> withError(nanoseconds, nanoseconds * measurement.error() / mean) + " ns";
            case BYTES ->
                measurement.bytesPerOperation().isPresent()
                        ? String.format(
                                Locale.ROOT,
                                "%.3f B",
                                measurement.bytesPerOperation().getAsDouble())
                        : "not available on this JVM";
        };
    }

    private static String throughput(Measurement measurement) {
        return withError(measurement.mean().perMicrosecond(), measurement.error());
    }

    /** Shows about three digits of the mean, and the error to as many decimals. */
    private static String withError(double mean, double error) {
        int decimals = Math.max(0, 2 - (int) Math.floor(Math.log10(mean)));
        String number = "%,." + decimals + "f";
        return String.format(Locale.ROOT, number + " ± " + number, mean, error);
    }
}
