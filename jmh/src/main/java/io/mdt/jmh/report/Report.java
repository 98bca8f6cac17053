package io.mdt.jmh.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Writes {@code results.md} and its charts into a directory. */
public final class Report {
    /** What stands in for a row that this JDK cannot run. */
    public static final String SKIPPED = "skipped, since it needs JDK 21 or later";

    private final Path directory;
    private final String settings;

    /** Creates a report that names the given settings at its top. */
    public Report(Path directory, String settings) {
        this.directory = directory;
        this.settings = settings;
    }

    /** Writes a table for the rows that the results cover, and a note for each of the others. */
    public void write(List<Section> sections, Results results) throws IOException {
        List<String> blocks = new ArrayList<>(List.of("# Benchmark results\n", header()));
        for (Section section : sections) {
            blocks.add("## " + section.name() + "\n");
            blocks.add("Settings: " + section.pace().describe() + ".\n");
            blocks.addAll(tablesAndCharts(section.keeping(results::cover), results));
            for (Row row :
                    section.keeping(candidate -> !results.cover(candidate)).rows()) {
                blocks.add("- " + row.title() + ": " + (row.isSupported() ? "not measured" : SKIPPED) + ".\n");
            }
        }
        Files.writeString(directory.resolve("results.md"), String.join("\n", blocks));
    }

    private String header() {
        return """
                - JDK: %s %s
                - Machine: %s CPUs, %s %s
                - Settings: %s

                Figures are operations per microsecond of all threads together, merges included, on 2 threads unless
                stated: the mean ± JMH's error (99.9 %% confidence). A ratio is MDT over the fastest rival. In a race,
                (+n) is the largest overshoot. A trial that rows share ran once, with the settings of its first section.
                """.formatted(
                        System.getProperty("java.vm.name"),
                        Runtime.version(),
                        Runtime.getRuntime().availableProcessors(),
                        System.getProperty("os.name"),
                        System.getProperty("os.arch"),
                        settings);
    }

    private List<String> tablesAndCharts(Section section, Results results) throws IOException {
        List<String> blocks = new ArrayList<>();
        List<Comparison> comparisons = section.rowsOf(Comparison.class);
        if (!comparisons.isEmpty()) {
            String title = "Ratios: " + section.name();
            blocks.add(MarkdownTables.comparisons(comparisons, results));
            blocks.add(saveChart(
                    title,
                    RatioChart.svg(
                            title, comparisons.stream().map(results::outcomeOf).toList())));
        }
        List<Duel> duels = section.rowsOf(Duel.class);
        if (!duels.isEmpty()) {
            blocks.add(MarkdownTables.duels(duels, results));
        }
        List<Figure> figures = section.rowsOf(Figure.class);
        if (!figures.isEmpty()) {
            blocks.add(MarkdownTables.figures(figures, results));
        }
        for (Sweep sweep : section.rowsOf(Sweep.class)) {
            blocks.add("### " + sweep.title() + "\n");
            blocks.add(MarkdownTables.sweep(sweep, results));
            blocks.add(saveChart("Intervals: " + sweep.title(), SweepChart.svg(sweep, results)));
        }
        return blocks;
    }

    /** Saves a chart in a file named after its title, and returns the Markdown that shows it. */
    private String saveChart(String title, String svg) throws IOException {
        String file = title.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-") + ".svg";
        Files.writeString(directory.resolve(file), svg);
        return "![" + title + "](" + file + ")\n";
    }
}
