package io.mdt.jmh.run;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatFactory;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.RunnerException;

/** Runs each trial once, and prints a line of progress for it. One that fails does not cost the rest of the run. */
public final class TrialRunner {
    private final Results results;
    private final long trialCount;
    private final PrintStream out;
    private final long startNanos = System.nanoTime();
    private final Set<Trial> finished = new HashSet<>();
    private final List<RunResult> raw = new ArrayList<>();

    /** Creates a runner that adds to {@code results}, and expects {@code trialCount} different trials. */
    public TrialRunner(Results results, long trialCount, PrintStream out) {
        this.results = results;
        this.trialCount = trialCount;
        this.out = out;
    }

    /** The contenders on a workload take turns, a fork at a time, so that a machine whose speed drifts treats them alike. */
    public void run(List<Trial> trials, Pace pace) {
        Map<Workload, List<Trial>> contests =
                trials.stream().collect(groupingBy(Trial::workload, LinkedHashMap::new, toList()));
        int runs = Math.max(1, pace.forks());
        for (List<Trial> contest : contests.values()) {
            Map<Trial, List<BenchmarkResult>> forks = new HashMap<>();
            for (int run = 1; run <= runs; run++) {
                for (Trial trial : contest) {
                    if (!finished.contains(trial)) {
                        runFork(trial, pace, forks.computeIfAbsent(trial, first -> new ArrayList<>()), run == runs);
                    }
                }
            }
        }
    }

    public int failures() {
        return finished.size() - raw.size();
    }

    /** Writes JMH's own account of all trials so far. */
    public void writeJson(Path file) {
        ResultFormatFactory.getInstance(ResultFormatType.JSON, file.toString()).writeOut(raw);
    }

    private void runFork(Trial trial, Pace pace, List<BenchmarkResult> forks, boolean last) {
        try {
            RunResult latest = pace.runFork(trial);
            forks.addAll(latest.getBenchmarkResults());
            if (last) {
                RunResult all = new RunResult(latest.getParams(), forks);
                raw.add(all);
                results.add(trial, all);
                finish(trial, "");
            }
        } catch (RunnerException failure) {
            finish(trial, ": FAILED");
            failure.printStackTrace(out);
        }
    }

    private void finish(Trial trial, String remark) {
        finished.add(trial);
        Duration elapsed = Duration.ofNanos(System.nanoTime() - startNanos);
        out.printf(
                "[%3d/%d %2d:%02d] %s%s%n",
                finished.size(), trialCount, elapsed.toMinutes(), elapsed.toSecondsPart(), trial.describe(), remark);
    }
}
