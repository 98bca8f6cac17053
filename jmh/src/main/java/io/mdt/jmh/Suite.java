package io.mdt.jmh;

import io.mdt.jmh.report.Report;
import io.mdt.jmh.report.Results;
import io.mdt.jmh.report.Row;
import io.mdt.jmh.report.Section;
import io.mdt.jmh.run.Measurement;
import io.mdt.jmh.run.Recorder;
import io.mdt.jmh.run.Trial;
import io.mdt.jmh.run.TrialRunner;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.RunnerException;

/**
 * Runs the benchmark suite, and writes JMH's JSON, Markdown tables and SVG charts. {@link Settings} reads its system
 * properties. It exits with 1 if a trial failed, and with 2 if it could not use a setting.
 */
public final class Suite {
    private final List<Section> sections;
    private final Recorder recorder;
    private final Report report;
    private final PrintStream out;
    private final long trialCount;
    private final long startNanos = System.nanoTime();
    private final Set<Trial> started = new HashSet<>();
    private final Map<Trial, Measurement> measurements = new HashMap<>();

    Suite(List<Section> sections, Settings settings, PrintStream out) throws IOException {
        Path directory = Files.createDirectories(settings.out());
        this.sections = sections;
        this.recorder = new Recorder(directory.resolve("results.json"));
        this.report = new Report(directory, settings.describe());
        this.out = out;
        this.trialCount = sections.stream()
                .flatMap(section -> section.keeping(Row::isSupported).rows().stream())
                .flatMap(row -> row.trials().stream())
                .distinct()
                .count();
    }

    public static void main(String[] args) {
        System.setProperty("java.awt.headless", "true");
        try {
            if (args.length > 0) {
                throw new IllegalArgumentException(
                        "The suite takes no arguments: set bench.filter, bench.threads, bench.effort or bench.out with -D");
            }
            Settings settings =
                    Settings.from(System.getProperties(), Runtime.getRuntime().availableProcessors());
            int failures = new Suite(settings.sections(), settings, System.out).run();
            System.out.println("The results are in " + settings.out().toAbsolutePath());
            if (failures > 0) {
                exit(1, "Failed trials: " + failures);
            }
        } catch (IllegalArgumentException e) {
            exit(2, String.valueOf(e.getMessage()));
        } catch (IOException e) {
            exit(2, "bench.out must be a directory that can be written: " + e);
        }
    }

    private static void exit(int status, String message) {
        System.err.println(message);
        System.exit(status);
    }

    /** Runs each trial once, updates the report after each section, and returns how many trials failed. */
    int run() throws IOException {
        out.printf("Running %d JMH trials%n", trialCount);
        report.write(sections, new Results(measurements));
        for (Section section : sections) {
            TrialRunner runner = new TrialRunner(section.pace()::options);
            for (Row row : section.rows()) {
                runRow(section.nameOf(row), row, runner);
            }
            report.write(sections, new Results(measurements));
        }
        return started.size() - measurements.size();
    }

    private void runRow(String name, Row row, TrialRunner runner) throws IOException {
        if (!row.isSupported()) {
            out.println(name + ": " + Report.SKIPPED);
            return;
        }
        out.println(name);
        for (Trial trial : row.trials()) {
            if (started.add(trial)) {
                runTrial(trial, runner);
            }
        }
    }

    /** A trial that fails is reported, and does not cost the user the rest of the run. */
    private void runTrial(Trial trial, TrialRunner runner) throws IOException {
        try {
            RunResult result = runner.run(trial);
            recorder.add(result);
            Measurement measurement = Measurement.of(result);
            measurements.put(trial, measurement);
            printProgress(trial, measurement.mean().format() + " ops/us");
        } catch (RunnerException e) {
            printProgress(trial, "FAILED");
            e.printStackTrace(out);
        }
    }

    private void printProgress(Trial trial, String result) {
        Duration elapsed = Duration.ofNanos(System.nanoTime() - startNanos);
        out.printf(
                "  [%3d/%d %2d:%02d] %-70s %15s%n",
                started.size(), trialCount, elapsed.toMinutes(), elapsed.toSecondsPart(), trial.describe(), result);
    }
}
