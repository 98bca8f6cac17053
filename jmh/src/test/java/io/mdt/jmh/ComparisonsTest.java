package io.mdt.jmh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.jmh.run.Throughput;
import io.mdt.jmh.run.Trial;
import io.mdt.jmh.run.TrialRunner;
import io.mdt.jmh.run.Workload;
import io.mdt.jmh.workload.Contender;
import io.mdt.jmh.workload.CounterStrongBenchmark;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.BenchmarkListEntry;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormat;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs every benchmark in this JVM for a few milliseconds, to see that it works and not how fast it is. */
class ComparisonsTest {
    private static final TrialRunner RUNNER = new TrialRunner(workload -> new OptionsBuilder()
            .forks(0)
            .warmupIterations(0)
            .measurementIterations(2)
            .measurementTime(TimeValue.milliseconds(5))
            .build());

    static List<Trial> trials() {
        return Comparisons.ALL.stream()
                .flatMap(comparison -> comparison.trials().stream())
                .distinct()
                .toList();
    }

    @ParameterizedTest
    @MethodSource("trials")
    void everyTrialPassesItsTotalCheck(Trial trial) throws RunnerException {
        RunResult result = RUNNER.run(trial);

        assertThat(result.getParams().getParam("contender"))
                .isEqualTo(trial.contender().name());
        assertThat(result.getPrimaryResult().getScoreUnit()).isEqualTo("ops/us");
        assertThat(Throughput.of(result).perMicrosecond()).isPositive();
    }

    @Test
    void everyContenderOfEveryBenchmarkIsCompared() {
        Set<String> declared = new HashSet<>();
        OutputFormat silent = OutputFormatFactory.createFormatInstance(System.out, VerboseMode.SILENT);
        for (BenchmarkListEntry benchmark : BenchmarkList.defaultList().getAll(silent, List.of())) {
            for (String contender : benchmark.getParams().get().get("contender")) {
                declared.add(benchmark.getUserClassQName() + " " + contender);
            }
        }

        assertThat(trials())
                .map(trial -> trial.workload().benchmark().getName() + " " + trial.contender())
                .hasSameElementsAs(declared);
    }

    @Test
    void benchmarkThatThrowsFailsTheRun() {
        Trial queueAsCounter = new Trial(Workload.of(CounterStrongBenchmark.class), Contender.LINKED_QUEUE);

        assertThatThrownBy(() -> RUNNER.run(queueAsCounter))
                .isInstanceOf(RunnerException.class)
                .hasStackTraceContaining("contender does not take part in this benchmark: LINKED_QUEUE");
    }
}
