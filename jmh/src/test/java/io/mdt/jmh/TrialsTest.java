package io.mdt.jmh;

import static io.mdt.jmh.Workloads.STRONG_INCREMENT;
import static io.mdt.jmh.workload.Contender.LINKED_QUEUE;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.jmh.report.Row;
import io.mdt.jmh.run.Effort;
import io.mdt.jmh.run.Measurement;
import io.mdt.jmh.run.Throughput;
import io.mdt.jmh.run.Trial;
import io.mdt.jmh.run.TrialRunner;
import io.mdt.jmh.run.Workload;
import io.mdt.jmh.workload.AbstractLogBenchmark;
import io.mdt.jmh.workload.RaceBenchmark;
import io.mdt.jmh.workload.ScheduleBenchmark;
import io.mdt.jmh.workload.keyed.AbstractDuelBenchmark;
import io.mdt.jmh.workload.keyed.AbstractKeyedBenchmark;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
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
class TrialsTest {
    private static final int SMALL_PROGRAM = 10_000;
    private static final int SMALL_ROUND = 500;
    private static final int FEW_KEYS = 100;
    private static final TrialRunner RUNNER = new TrialRunner(workload -> new OptionsBuilder()
            .forks(0)
            .warmupIterations(0)
            .measurementIterations(2)
            .measurementTime(TimeValue.milliseconds(5))
            .build());

    private static Stream<Trial> allTrials() {
        Stream<Row> suite = Sections.all(Effort.QUICK, List.of(2)).stream().flatMap(section -> section.rows().stream());
        return Stream.concat(Comparisons.ALL.stream(), suite).flatMap(row -> row.trials().stream());
    }

    private static String pairing(Trial trial) {
        return trial.workload().benchmark().getName() + " " + trial.contender();
    }

    private static Set<BenchmarkListEntry> benchmarks() {
        OutputFormat silent = OutputFormatFactory.createFormatInstance(System.out, VerboseMode.SILENT);
        return BenchmarkList.defaultList().getAll(silent, List.of());
    }

    static Collection<Trial> oneTrialPerBenchmarkAndContender() {
        Map<String, Trial> trials = new LinkedHashMap<>();
        allTrials()
                .filter(trial -> trial.workload().isSupported())
                .forEach(trial -> trials.putIfAbsent(pairing(trial), shrunk(trial)));
        return trials.values();
    }

    private static boolean isDuel(Trial trial) {
        return AbstractDuelBenchmark.class.isAssignableFrom(trial.workload().benchmark());
    }

    private static Trial shrunk(Trial trial) {
        Workload workload = trial.workload();
        if (AbstractLogBenchmark.class.isAssignableFrom(workload.benchmark())) {
            return new Trial(workload.with("size", SMALL_ROUND).with("keys", FEW_KEYS), trial.contender());
        }
        if (AbstractKeyedBenchmark.class.isAssignableFrom(workload.benchmark())
                || isDuel(trial)
                || workload.benchmark() == ScheduleBenchmark.class) {
            return new Trial(workload.with("size", SMALL_ROUND), trial.contender());
        }
        return workload.isWholeProgram() ? new Trial(workload.with("size", SMALL_PROGRAM), trial.contender()) : trial;
    }

    @ParameterizedTest
    @MethodSource("oneTrialPerBenchmarkAndContender")
    @Tag("thorough")
    void everyTrialPassesItsTotalCheck(Trial trial) throws RunnerException {
        RunResult result = RUNNER.run(trial);

        assertThat(result.getParams().getParam("contender"))
                .isEqualTo(trial.contender().name());
        assertThat(result.getParams().getThreads()).isEqualTo(trial.workload().threads());
        assertThat(result.getPrimaryResult().getScoreUnit()).isEqualTo("ops/us");
        assertThat(Throughput.of(result).perMicrosecond()).isPositive();
        assertThat(Measurement.of(result).overshoot().isPresent())
                .isEqualTo(trial.workload().benchmark() == RaceBenchmark.class);
        assertThat(Measurement.of(result)
                        .ratio()
                        .filter(ratio -> ratio.mean() > 0)
                        .isPresent())
                .isEqualTo(isDuel(trial));
    }

    @Test
    void everyContenderOfEveryBenchmarkIsInARow() {
        Set<String> declared = new HashSet<>();
        for (BenchmarkListEntry benchmark : benchmarks()) {
            for (String contender : benchmark.getParams().get().get("contender")) {
                declared.add(benchmark.getUserClassQName() + " " + contender);
            }
        }

        assertThat(allTrials().map(TrialsTest::pairing)).hasSameElementsAs(declared);
    }

    /** JMH ignores a parameter that the benchmark lacks, so the row would measure something else than it says. */
    @Test
    void rowsSetOnlyParametersThatTheirBenchmarksHave() {
        Map<String, Set<String>> declared = benchmarks().stream()
                .collect(toMap(
                        BenchmarkListEntry::getUserClassQName,
                        benchmark -> benchmark.getParams().get().keySet()));

        assertThat(allTrials().map(TrialsTest::shrunk).map(Trial::workload))
                .allSatisfy(workload -> assertThat(workload.parameters().keySet())
                        .isSubsetOf(declared.get(workload.benchmark().getName())));
    }

    @Test
    void benchmarkThatThrowsFailsTheRun() {
        Trial queueAsCounter = new Trial(STRONG_INCREMENT, LINKED_QUEUE);

        assertThatThrownBy(() -> RUNNER.run(queueAsCounter))
                .isInstanceOf(RunnerException.class)
                .hasStackTraceContaining("contender does not take part in this benchmark: LINKED_QUEUE");
    }
}
