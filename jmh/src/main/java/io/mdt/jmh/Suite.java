package io.mdt.jmh;

import io.mdt.jmh.report.Pages;
import io.mdt.jmh.report.Report;
import io.mdt.jmh.report.Section;
import io.mdt.jmh.run.Host;
import io.mdt.jmh.run.Results;
import io.mdt.jmh.run.TrialRunner;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Runs the benchmark suite, and writes JMH's JSON, Markdown tables and SVG charts. {@link Settings} reads its system
 * properties. It exits with 1 if a trial failed, and with 2 if it could not use a setting.
 */
public final class Suite {
    private Suite() {}

    public static void main(String[] args) {
        System.setProperty("java.awt.headless", "true");
        try {
            if (args.length > 0) {
                throw new IllegalArgumentException("The suite takes no arguments: set bench.filter, bench.threads,"
                        + " bench.effort, bench.out or bench.publish with -D");
            }
            Settings settings =
                    Settings.from(System.getProperties(), Runtime.getRuntime().availableProcessors());
            if (settings.publish()) {
                publish(settings);
                return;
            }
            int failures = run(settings.sections(), settings, System.out);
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

    /** Runs each trial once, updates the files after each section, and returns how many trials failed. */
    static int run(List<Section> sections, Settings settings, PrintStream out) throws IOException {
        Path directory = Files.createDirectories(settings.out());
        Results results = new Results(Host.describe() + "; " + settings.describe());
        TrialRunner runner = runnerFor(sections, results, out);
        Report.write(sections, results, directory);
        for (Section section : sections) {
            runner.run(section.trials().toList(), section.pace());
            runner.writeJson(directory.resolve("results.json"));
            results.save(directory);
            Report.write(sections, results, directory);
        }
        return runner.failures();
    }

    static TrialRunner runnerFor(List<Section> sections, Results results, PrintStream out) {
        long trialCount = sections.stream().flatMap(Section::trials).distinct().count();
        out.printf("Running %d JMH trials%n", trialCount);
        return new TrialRunner(results, trialCount, out);
    }

    private static void publish(Settings settings) {
        try {
            Results results = Results.load(settings.out());
            List<Section> sections = Sections.all(settings.effort(), settings.threadCounts());
            List<String> chosen =
                    settings.sections().stream().map(Section::name).toList();
            if (Pages.OWN_PAGES.keySet().containsAll(chosen)) {
                sections = sections.stream()
                        .filter(section -> chosen.contains(section.name()))
                        .toList();
            }
            Report.write(sections, results, settings.out());
            Pages.publish(sections, results, settings.out(), Path.of(""));
            System.out.println("The pages now show the run on " + results.origin());
        } catch (IOException | IllegalArgumentException e) {
            exit(
                    2,
                    "bench.publish needs the project's root as its directory, and in bench.out a whole run on JDK 21 or"
                            + " later: " + e);
        }
    }

    private static void exit(int status, String message) {
        System.err.println(message);
        System.exit(status);
    }
}
