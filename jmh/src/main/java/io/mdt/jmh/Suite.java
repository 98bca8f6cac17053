package io.mdt.jmh;

import io.mdt.jmh.report.Report;
import io.mdt.jmh.report.Results;
import io.mdt.jmh.report.Row;
import io.mdt.jmh.report.Section;
import io.mdt.jmh.run.Measurement;
import io.mdt.jmh.run.Pace;
import io.mdt.jmh.run.Recorder;
import io.mdt.jmh.run.Trial;
import io.mdt.jmh.run.TrialRunner;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.openjdk.jmh.results.BenchmarkResult;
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
    private final Set<Trial> finished = new HashSet<>();
    private final Map<Trial, Measurement> measurements = new HashMap<>();

    Suite(List<Section> sections, Settings settings, PrintStream out) throws IOException {
        Path directory = Files.createDirectories(settings.out());
        this.sections = sections;
        this.recorder = new Recorder(directory.resolve("results.json"));
        this.report = new Report(directory, settings.describe());
        this.out = out;
        this.trialCount = sections.stream().flatMap(Section::trials).distinct().count();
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
            for (Row row : section.rows()) {
                runRow(section, row);
            }
            report.write(sections, new Results(measurements));
        }
        return finished.size() - measurements.size();
    }

    private void runRow(Section section, Row row) throws IOException {
        if (!row.isSupported()) {
            out.println(section.nameOf(row) + ": " + Report.SKIPPED);
            return;
        }
        out.println(section.nameOf(row));
        for (Trial trial : row.trials()) {
            List<Trial> contest = section.trials()
                    .filter(other -> other.workload().equals(trial.workload()) && !finished.contains(other))
                    .toList();
            runInTurns(contest, section.pace());
        }
    }

    /** The contenders on a workload take turns, a fork at a time, so that a machine whose speed drifts treats them alike. */
    private void runInTurns(List<Trial> contest, Pace pace) throws IOException {
        TrialRunner runner = new TrialRunner(pace.ofOneRun()::options);
        Map<Trial, List<BenchmarkResult>> results = new HashMap<>();
        for (int fork = 0; fork < pace.runs(); fork++) {
            for (Trial trial : contest) {
                if (!finished.contains(trial)) {
                    runFork(trial, runner, results.computeIfAbsent(trial, first -> new ArrayList<>()), pace.runs());
                }
            }
        }
    }

    /** A trial that fails is reported, and does not cost the user the rest of the run. */
    private void runFork(Trial trial, TrialRunner runner, List<BenchmarkResult> results, int runs) throws IOException {
        try {
            RunResult latest = runner.run(trial);
            results.addAll(latest.getBenchmarkResults());
            if (results.size() == runs) {
                record(trial, new RunResult(latest.getParams(), results));
            }
        } catch (RunnerException e) {
            finish(trial, "FAILED");
            e.printStackTrace(out);
        }
    }

    private void record(Trial trial, RunResult result) throws IOException {
        recorder.add(result);
        Measurement measurement = Measurement.of(result);
        measurements.put(trial, measurement);
        finish(trial, measurement.mean().format() + " ops/us");
    }

    private void finish(Trial trial, String result) {
        finished.add(trial);
        Duration elapsed = Duration.ofNanos(System.nanoTime() - startNanos);
        out.printf(
                "  [%3d/%d %2d:%02d] %-70s %15s%n",
                finished.size(), trialCount, elapsed.toMinutes(), elapsed.toSecondsPart(), trial.describe(), result);
    }
}
