package io.mdt.jmh.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.openjdk.jmh.results.RunResult;

/** The figures of one run, and where it was made. They are kept in a file, so that a run can be published later. */
public final class Results {
    private static final String FILE = "results.tsv";

    private final String origin;
    private final Map<String, Estimate> figures = new TreeMap<>();

    /** Starts a run. {@code origin} is one line on its host and settings. */
    public Results(String origin) {
        this.origin = origin;
    }

    /** Reads what {@link #save} wrote, and refuses a damaged line by its number. */
    public static Results load(Path directory) throws IOException {
        Path file = directory.resolve(FILE);
        List<String> lines = Files.readAllLines(file);
        Results results = new Results(lines.isEmpty() ? "" : lines.get(0));
        for (int line = 1; line < lines.size(); line++) {
            String[] cells = lines.get(line).split("\t", -1);
            try {
                results.figures.put(cells[0], new Estimate(Double.parseDouble(cells[1]), Double.parseDouble(cells[2])));
            } catch (IndexOutOfBoundsException | NumberFormatException damaged) {
                throw new IOException("line " + (line + 1) + " of " + file + " is no figure", damaged);
            }
        }
        return results;
    }

    public void save(Path directory) throws IOException {
        List<String> lines = new ArrayList<>(List.of(origin));
        figures.forEach((key, figure) -> lines.add(key + "\t" + figure.mean() + "\t" + figure.error()));
        Files.write(directory.resolve(FILE), lines);
    }

    public String origin() {
        return origin;
    }

    /** Takes all that a trial has measured. */
    public void add(Trial trial, RunResult result) {
        for (Metric metric : Metric.values()) {
            metric.in(result).ifPresent(figure -> put(trial, metric, figure));
        }
    }

    public void put(Trial trial, Metric metric, Estimate figure) {
        figures.put(key(trial, metric), figure);
    }

    public boolean has(Trial trial) {
        return figures.containsKey(key(trial, Metric.THROUGHPUT));
    }

    /** Returns a figure, or throws an {@link IllegalArgumentException} if it was not measured. */
    public Estimate of(Trial trial, Metric metric) {
        Estimate figure = figures.get(key(trial, metric));
        if (figure == null) {
            throw new IllegalArgumentException("not measured: " + key(trial, metric));
        }
        return figure;
    }

    private static String key(Trial trial, Metric metric) {
        return trial.describe() + " " + metric;
    }
}
