package io.mdt.jmh.run;

import io.mdt.jmh.common.LongWarmup;
import java.util.regex.Pattern;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * How long a trial runs. An iteration of a whole program is at least one run, however long that takes.
 *
 * @param forks the JVMs to start, or zero to run in this one
 * @param iterationMillis the length of each measured iteration
 */
public record Pace(int forks, int warmupMillis, int iterations, int iterationMillis) {
    /** The JIT compiles a benchmark's loop properly only once the loop has been entered again. */
    private static final int WARMUP_ITERATIONS = 4;

    /** Runs one fork of a trial, and prints nothing. It throws if the benchmark fails, as when its result is wrong. */
    public RunResult runFork(Trial trial) throws RunnerException {
        Workload workload = trial.workload();
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(workload.benchmark().getName() + "." + workload.method()))
                .threads(workload.threads())
                .param("contender", trial.contender())
                .forks(Math.min(1, forks))
                .warmupIterations(warmupMillis == 0 ? 0 : WARMUP_ITERATIONS)
                .warmupTime(TimeValue.milliseconds(warmupMillisOf(workload) / WARMUP_ITERATIONS))
                .measurementIterations(iterations)
                .measurementTime(TimeValue.milliseconds(iterationMillis))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        workload.parameters().forEach((name, value) -> options.param(name, value.toString()));
        return new Runner(options.build()).runSingle();
    }

    /** Returns the settings in words, for a report. */
    public String describe() {
        return "forks: " + forks + "; warm-up: " + warmupMillis + " ms; iterations: " + iterations + " of "
                + iterationMillis + " ms";
    }

    private int warmupMillisOf(Workload workload) {
        LongWarmup least = workload.benchmark().getAnnotation(LongWarmup.class);
        return least == null ? warmupMillis : Math.max(warmupMillis, least.millis());
    }
}
