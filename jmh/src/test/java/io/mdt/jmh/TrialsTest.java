package io.mdt.jmh;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.jmh.cluster.SyncBenchmark;
import io.mdt.jmh.common.AbstractBenchmark;
import io.mdt.jmh.counter.CounterRows;
import io.mdt.jmh.programs.CounterMemoryBenchmark;
import io.mdt.jmh.programs.SnapshotStallBenchmark;
import io.mdt.jmh.ratis.ApplyBenchmark;
import io.mdt.jmh.run.Effort;
import io.mdt.jmh.run.Metric;
import io.mdt.jmh.run.Pace;
import io.mdt.jmh.run.Results;
import io.mdt.jmh.run.Trial;
import io.mdt.jmh.run.Workload;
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
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs every benchmark in this JVM for a few milliseconds, to see that it works and not how fast it is. */
class TrialsTest {
    private static final Pace BRIEFLY = new Pace(0, 0, 2, 5);
    private static final Map<String, Integer> SMALL = Map.of("size", 500, "keys", 100, "stored", 10);
    private static final Map<Class<?>, String> OTHER_UNITS =
            Map.of(SyncBenchmark.class, "ops/s", ApplyBenchmark.class, "ops/ms");
    private static final Map<String, Map<String, String[]>> PARAMETERS = declaredParameters();

    private static Map<String, Map<String, String[]>> declaredParameters() {
        OutputFormat silent = OutputFormatFactory.createFormatInstance(System.out, VerboseMode.SILENT);
        return BenchmarkList.defaultList().getAll(silent, List.of()).stream()
                .collect(toMap(
                        BenchmarkListEntry::getUserClassQName,
                        benchmark -> benchmark.getParams().get(),
                        (ofOneMethod, ofAnother) -> ofOneMethod));
    }

    private static Stream<Trial> allTrials() {
        return Sections.all(Effort.QUICK, List.of(2)).stream()
                .flatMap(section -> section.rows().stream())
                .flatMap(row -> row.trials().stream());
    }

    private static Map<String, String[]> parametersOf(Workload workload) {
        return PARAMETERS.get(workload.benchmark().getName());
    }

    private static String pairing(Trial trial) {
        return trial.workload().benchmark().getName() + " " + trial.contender();
    }

    static Collection<Trial> oneTrialPerMethodAndContender() {
        Map<String, Trial> trials = new LinkedHashMap<>();
        allTrials()
                .filter(trial -> trial.workload().isSupported())
                .forEach(trial ->
                        trials.putIfAbsent(pairing(trial) + trial.workload().method(), shrunk(trial)));
        return trials.values();
    }

    static Stream<Trial> updatesBesideSnapshots() {
        return oneTrialPerMethodAndContender().stream()
                .filter(trial -> trial.workload().benchmark() == SnapshotStallBenchmark.class);
    }

    private static Trial shrunk(Trial trial) {
        Workload workload = trial.workload();
        for (String parameter : parametersOf(workload).keySet()) {
            workload = SMALL.containsKey(parameter) ? workload.with(parameter, SMALL.get(parameter)) : workload;
        }
        return new Trial(workload, trial.contender());
    }

    @ParameterizedTest
    @MethodSource("oneTrialPerMethodAndContender")
    @Tag("thorough")
    void everyTrialPassesItsCheck(Trial trial) throws RunnerException {
        RunResult result = BRIEFLY.runFork(trial);
        Results results = new Results("a test");
        results.add(trial, result);

        assertThat(result.getParams().getParam("contender")).isEqualTo(trial.contender());
        assertThat(result.getParams().getThreads()).isEqualTo(trial.workload().threads());
        assertThat(result.getPrimaryResult().getScoreUnit())
                .isEqualTo(OTHER_UNITS.getOrDefault(trial.workload().benchmark(), "ops/us"));
        assertThat(results.of(trial, Metric.THROUGHPUT).mean()).isPositive();
        if (trial.workload().method().equals("trickle")) {
            assertThat(results.of(trial, Metric.MEDIAN_LATENCY).mean())
                    .isPositive()
                    .isLessThanOrEqualTo(results.of(trial, Metric.TAIL_LATENCY).mean());
        }
    }

    /** It needs a JVM of its own, with the collector that the benchmark names. */
    @Test
    void retainedMemoryIsThatOfTheObjects() throws RunnerException {
        Trial adders = new Trial(
                Workload.of(CounterMemoryBenchmark.class).with("workers", 1).with("size", 10_000), "LongAdder");
        Results results = new Results("a test");

        results.add(adders, new Pace(1, 4, 1, 1).runFork(adders));

        // An adder that one thread has used takes 32 bytes.
        assertThat(results.of(adders, Metric.MEMORY).mean()).isBetween(310.0, 330.0);
    }

    @ParameterizedTest
    @MethodSource("updatesBesideSnapshots")
    void updatesBesideSnapshotsReportTheirFarTail(Trial trial) throws RunnerException {
        Results results = new Results("a test");

        results.add(trial, BRIEFLY.runFork(trial));

        assertThat(results.of(trial, Metric.TAIL_LATENCY).mean())
                .isPositive()
                .isLessThanOrEqualTo(results.of(trial, Metric.FAR_TAIL_LATENCY).mean());
    }

    @Test
    void everyContenderOfEveryBenchmarkIsInARow() {
        Set<String> declared = new HashSet<>();
        PARAMETERS.forEach((benchmark, parameters) ->
                Stream.of(parameters.get("contender")).forEach(contender -> declared.add(benchmark + " " + contender)));

        assertThat(allTrials().map(TrialsTest::pairing)).hasSameElementsAs(declared);
    }

    /** JMH ignores a parameter that the benchmark lacks, so the row would measure something else than it says. */
    @Test
    void rowsSetOnlyParametersThatTheirBenchmarksHave() {
        assertThat(allTrials().map(Trial::workload))
                .allSatisfy(workload -> assertThat(workload.parameters().keySet())
                        .isSubsetOf(parametersOf(workload).keySet()));
    }

    @Test
    void benchmarkThatThrowsFailsTheRun() {
        assertThatThrownBy(() -> BRIEFLY.runFork(new Trial(CounterRows.INCREMENT, "a queue")))
                .isInstanceOf(RunnerException.class)
                .hasStackTraceContaining("contender does not take part in this benchmark: a queue");
    }

    @Test
    void totalThatIsOffByOneFails() {
        assertThatIllegalStateException()
                .isThrownBy(() -> AbstractBenchmark.checkTotal("increments", 10, 9))
                .withMessage("wrong total of increments: expected 10, found 9");
    }
}
