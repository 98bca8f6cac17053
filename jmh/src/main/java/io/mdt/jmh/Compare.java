package io.mdt.jmh;

import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.report.ComparisonTable;
import io.mdt.jmh.report.Outcome;
import io.mdt.jmh.run.Throughput;
import io.mdt.jmh.run.Trial;
import io.mdt.jmh.run.TrialRunner;
import io.mdt.jmh.run.Workload;
import io.mdt.jmh.workload.SetBenchmark;
import java.io.PrintStream;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Measures each type against its rivals in about two minutes, and prints a table. */
public final class Compare {
    private Compare() {}

    public static void main(String[] args) throws RunnerException {
        Map<Trial, Throughput> measurements = measure(Comparisons.ALL, new TrialRunner(Compare::shortRun), System.out);
        report(Comparisons.ALL, measurements, System.out);
    }

    /** The sets are far more code than the rest, and the JIT shares the cores with the threads that it compiles for. */
    private static Options shortRun(Workload workload) {
        return new OptionsBuilder()
                .forks(1)
                .warmupIterations(4)
                .warmupTime(TimeValue.milliseconds(workload.benchmark() == SetBenchmark.class ? 1000 : 200))
                .measurementIterations(5)
                .measurementTime(TimeValue.milliseconds(100))
                .build();
    }

    /** Runs each trial of the comparisons once, and prints a line of progress for it. */
    static Map<Trial, Throughput> measure(List<Comparison> comparisons, TrialRunner runner, PrintStream out)
            throws RunnerException {
        Map<Trial, String> titles = new LinkedHashMap<>();
        for (Comparison comparison : comparisons) {
            comparison.trials().forEach(trial -> titles.putIfAbsent(trial, comparison.title()));
        }
        out.printf("%nRunning %d JMH trials%n", titles.size());
        Map<Trial, Throughput> measurements = new HashMap<>();
        for (Trial trial : titles.keySet()) {
            Throughput throughput = Throughput.of(runner.run(trial));
            measurements.put(trial, throughput);
            out.printf(
                    "[%2d/%d] %-25s %-28s %9s ops/us%n",
                    measurements.size(),
                    titles.size(),
                    titles.get(trial),
                    trial.contender().label(),
                    throughput.format());
        }
        return measurements;
    }

    private static void report(List<Comparison> comparisons, Map<Trial, Throughput> measurements, PrintStream out) {
        out.printf(
                "%nOperations per microsecond of %d threads together, merges included (%d processors, Java %s).%n",
                Workload.DEFAULT_THREADS,
                Runtime.getRuntime().availableProcessors(),
                System.getProperty("java.version"));
        out.println("Interval: weak updates per merge. Ratio: MDT over the fastest rival. The hash set is no rival,");
        out.println("since it keeps no order. Each figure is the median of one short fork, so expect some noise.");
        out.println();
        List<Outcome> outcomes = comparisons.stream()
                .map(comparison -> new Outcome(comparison, measurements))
                .toList();
        ComparisonTable.lines(outcomes).forEach(out::println);
    }
}
