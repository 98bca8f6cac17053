package io.mdt.jmh.run;

import io.mdt.jmh.workload.SetBenchmark;
import java.util.Locale;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/**
 * How long a trial runs.
 *
 * @param warmupMillis the length of the warm-up
 * @param iterationMillis the length of each measured iteration
 */
public record Pace(int forks, int warmupMillis, int iterations, int iterationMillis) {
    /** The JIT compiles a benchmark's loop properly only once the loop has been entered again. */
    private static final int WARMUP_ITERATIONS = 4;
    /** The sets are far more code than the rest, and the JIT shares the cores with the threads that it compiles for. */
    private static final int SET_WARMUP_MILLIS = 3500;

    private static final int FEWEST_PROGRAM_RUNS = 3;

    /** Returns JMH's settings for a workload at this pace. An iteration of a whole program is at least one run. */
    public Options options(Workload workload) {
        boolean program = workload.isWholeProgram();
        return new OptionsBuilder()
                .forks(forks)
                .warmupIterations(program ? 1 : WARMUP_ITERATIONS)
                .warmupTime(TimeValue.milliseconds(warmupMillisOf(workload) / WARMUP_ITERATIONS))
                .measurementIterations(program ? programRuns() : iterations)
                .measurementTime(TimeValue.milliseconds(iterationMillis))
                .addProfiler(GCProfiler.class)
                .build();
    }

    /** Returns the number of forks, or 1 if a trial runs in this JVM. */
    public int runs() {
        return Math.max(1, forks);
    }

    /** Returns the pace of one of its {@link #runs()}. */
    public Pace ofOneRun() {
        return new Pace(Math.min(1, forks), warmupMillis, iterations, iterationMillis);
    }

    /** Returns the settings in words, for a report. */
    public String describe() {
        return String.format(
                Locale.ROOT,
                "forks: %d; warm-up: %d ms (sets on several threads: %d ms); iterations: %d of %d ms"
                        + " (whole programs: 1 to warm up, then %d, each at least one run)",
                forks,
                warmupMillis,
                setWarmupMillis(),
                iterations,
                iterationMillis,
                programRuns());
    }

    private int warmupMillisOf(Workload workload) {
        return workload.benchmark() == SetBenchmark.class && workload.threads() > 1 ? setWarmupMillis() : warmupMillis;
    }

    private int setWarmupMillis() {
        return Math.max(warmupMillis, SET_WARMUP_MILLIS);
    }

    private int programRuns() {
        return Math.max(FEWEST_PROGRAM_RUNS, iterations / 2);
    }
}
