package io.mdt.jmh.report;

import io.mdt.jmh.run.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Writes {@code results.md}, with every row of a run, and its charts. */
public final class Report {
    /** What a reader needs to know of every table. */
    public static final String LEGEND = """
            A bare figure is operations per microsecond of all threads together, merges included, on 2 threads unless
            stated: the mean ± JMH's error (99.9 % confidence). One whose error is over half is not shown. A ratio above 1
            is a lead for MDT over the best rival, and ~ marks one that is within the noise. A ceiling does less than the job.
            """;

    private Report() {}

    /** Writes a table for the rows that the results cover, and a note for each of the others. */
    public static void write(List<Section> sections, Results results, Path directory) throws IOException {
        List<String> blocks = new ArrayList<>(List.of("# Benchmark results\n", results.origin() + ".\n", LEGEND));
        for (Section section : sections) {
            blocks.add("## " + section.name() + "\n");
            blocks.add("Settings: " + section.pace().describe() + ".\n");
            blocks.addAll(tablesAndCharts(section.keeping(row -> row.isIn(results)), results, directory));
            blocks.addAll(notesOnMissingRows(section, results));
        }
        Files.writeString(directory.resolve("results.md"), String.join("\n", blocks));
    }

    /** Returns a line for each row that the results do not cover. */
    public static List<String> notesOnMissingRows(Section section, Results results) {
        return section.rows().stream()
                .filter(row -> !row.isIn(results))
                .map(row -> "- " + row.title() + ": "
                        + (row.isSupported() ? "not measured" : "skipped, since it needs JDK 21 or later") + ".\n")
                .toList();
    }

    private static List<String> tablesAndCharts(Section section, Results results, Path directory) throws IOException {
        List<String> blocks = new ArrayList<>();
        List<Comparison> comparisons = section.rowsOf(Comparison.class);
        if (!comparisons.isEmpty()) {
            String title = "Ratios: " + section.name();
            blocks.add(Tables.comparisons(comparisons, results));
            blocks.add(saveChart(title, RatioChart.svg(title, comparisons, results), directory));
        }
        List<Cost> costs = section.rowsOf(Cost.class);
        if (!costs.isEmpty()) {
            blocks.add(Tables.costs(costs, results));
        }
        for (Sweep sweep : section.rowsOf(Sweep.class)) {
            blocks.add("### " + sweep.title() + "\n");
            blocks.add(Tables.sweep(sweep, results));
            blocks.add(saveChart("Intervals: " + sweep.title(), SweepChart.svg(sweep, results), directory));
        }
        return blocks;
    }

    /** Saves a chart in a file named after its title, and returns the Markdown that shows it. */
    private static String saveChart(String title, String svg, Path directory) throws IOException {
        String file = title.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-") + ".svg";
        Files.writeString(directory.resolve(file), svg);
        return "![" + title + "](" + file + ")\n";
    }
}
