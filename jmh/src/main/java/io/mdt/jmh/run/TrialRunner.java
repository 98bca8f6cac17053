package io.mdt.jmh.run;

import java.util.function.Function;
import java.util.regex.Pattern;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs trials through JMH, one at a time, and prints nothing. */
public final class TrialRunner {
    private final Function<Workload, Options> settings;

    /** Creates a runner whose forks and iterations are the settings for each workload. */
    public TrialRunner(Function<Workload, Options> settings) {
        this.settings = settings;
    }

    /**
     * Runs one trial.
     *
     * @throws RunnerException if the benchmark fails, as it does when its final total is wrong
     */
    public RunResult run(Trial trial) throws RunnerException {
        Workload workload = trial.workload();
        ChainedOptionsBuilder options = new OptionsBuilder()
                .parent(settings.apply(workload))
                .include(Pattern.quote(workload.benchmark().getName() + "."))
                .threads(workload.threads())
                .param("contender", trial.contender().name())
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        workload.parameters().forEach((name, value) -> options.param(name, value.toString()));
        return new Runner(options.build()).runSingle();
    }
}
