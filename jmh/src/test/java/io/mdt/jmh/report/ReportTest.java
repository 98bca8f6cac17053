package io.mdt.jmh.report;

import static io.mdt.jmh.workload.Contender.ARRAY_CRDT;
import static io.mdt.jmh.workload.Contender.ATOMIC_LONG;
import static io.mdt.jmh.workload.Contender.LOCK;
import static io.mdt.jmh.workload.Contender.LONG_ADDER;
import static io.mdt.jmh.workload.Contender.MAP_CRDT;
import static io.mdt.jmh.workload.Contender.MDT;
import static io.mdt.jmh.workload.Contender.MDT_VIEW;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.jmh.run.Effort;
import io.mdt.jmh.run.Measurement;
import io.mdt.jmh.run.Ratio;
import io.mdt.jmh.run.Throughput;
import io.mdt.jmh.run.Trial;
import io.mdt.jmh.run.Workload;
import io.mdt.jmh.workload.CounterWeakBenchmark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    private static final Workload COUNTER =
            Workload.of(CounterWeakBenchmark.class).every(4096);
    private static final Comparison WIN = Comparison.of("win", COUNTER, LOCK, LONG_ADDER);
    private static final Comparison LOSS =
            Comparison.of("loss", COUNTER, LONG_ADDER).by(MAP_CRDT);
    private static final Sweep SWEEP =
            new Sweep("array CRDT", COUNTER::on, ARRAY_CRDT, List.of(ATOMIC_LONG), List.of(1, 4));

    private final Map<Trial, Measurement> measurements = new HashMap<>(Map.of(
            new Trial(COUNTER, MDT), measured(1250),
            new Trial(COUNTER, LOCK), measured(20),
            new Trial(COUNTER, LONG_ADDER), measured(50),
            new Trial(COUNTER, MAP_CRDT), measured(2.5)));
    private final Results results = new Results(measurements);

    @TempDir
    Path directory;

    private static Measurement measured(double mean) {
        return new Measurement(
                new Throughput(mean), mean / 10, OptionalDouble.of(0.25), OptionalDouble.empty(), Optional.empty());
    }

    private void measureSweep() {
        for (int threads : SWEEP.threadCounts()) {
            Sweep.INTERVALS.forEach(interval ->
                    measurements.put(SWEEP.point(threads, interval), measured(threads * Math.min(interval, 100))));
            measurements.put(SWEEP.level(threads, ATOMIC_LONG), measured(40.0 / threads));
        }
    }

    @Test
    void comparisonShowsBothMeansWithErrorsAndTheRatioToTheFastestRival() {
        assertThat(MarkdownTables.comparisons(List.of(WIN, LOSS), results).lines())
                .containsExactly(
                        "| Workload | MDT | Fastest rival | Rival | Ratio |",
                        "|---|--:|---|--:|--:|",
                        "| win | 1,250 ± 125 | LongAdder | 50.0 ± 5.0 | 25.00 |",
                        "| loss | 2.50 ± 0.25 | LongAdder | 50.0 ± 5.0 | 0.05 |");
    }

    @Test
    void duelShowsItsRatioAndItsInterval() {
        Duel duel = new Duel("duel", new Trial(COUNTER, LOCK));
        Optional<Ratio> ratio = Optional.of(new Ratio(0.9874, 0.951, 1.03));
        measurements.put(
                duel.trial(),
                new Measurement(new Throughput(30), 1, OptionalDouble.empty(), OptionalDouble.empty(), ratio));

        assertThat(MarkdownTables.duels(List.of(duel), results).lines())
                .endsWith("| duel | ReentrantLock | 0.987 | 0.951 to 1.030 |");
    }

    @Test
    void figuresAreInNanosecondsOrBytes() {
        List<Figure> figures = List.of(Figure.time("lock", COUNTER, LOCK), Figure.allocation("garbage", COUNTER));

        assertThat(MarkdownTables.figures(figures, results).lines())
                .endsWith("| lock | 50.0 ± 5.0 ns |", "| garbage | 0.250 B |");
    }

    @Test
    void sweepHasALinePerIntervalAndLevelAndShowsAnOvershoot() {
        measureSweep();
        measurements.put(
                SWEEP.point(4, 512),
                new Measurement(
                        new Throughput(300), 7, OptionalDouble.empty(), OptionalDouble.of(1536), Optional.empty()));

        assertThat(MarkdownTables.sweep(SWEEP, results).lines())
                .hasSize(9)
                .startsWith("| Interval | 1 thread | 4 threads |", "|---|--:|--:|", "| 1 | 1.00 ± 0.10 | 4.00 ± 0.40 |")
                .contains("| 512 | 100 ± 10 | 300 ± 7 (+1,536) |")
                .endsWith("| AtomicLong | 40.0 ± 4.0 | 10.0 ± 1.0 |");
    }

    @Test
    void ratioChartLabelsEachBar() {
        String svg = RatioChart.svg("ratios", List.of(results.outcomeOf(WIN), results.outcomeOf(LOSS)));

        assertThat(svg).startsWith("<svg").contains(">win<", ">25.00<", ">loss<", ">0.05<", ">1<");
    }

    @Test
    void sweepChartNamesEachIntervalLineAndLevel() {
        measureSweep();

        assertThat(SweepChart.svg(SWEEP, results))
                .contains(">8<", ">512<", ">32,768<", ">1 thread<", ">4 threads<", ">AtomicLong, 4<");
    }

    @Test
    void reportNamesItsSettingsLinksItsChartsAndNotesWhatIsMissing() throws IOException {
        measureSweep();
        List<Row> rows = List.of(WIN, SWEEP, Figure.time("absent", COUNTER, MDT_VIEW));

        new Report(directory, "effort quick").write(List.of(new Section("all", Effort.QUICK.targets(), rows)), results);

        assertThat(Files.readString(directory.resolve("results.md")))
                .contains(
                        Runtime.version().toString(),
                        "effort quick",
                        "forks: 2",
                        "(ratios-all.svg)",
                        "(intervals-array-crdt.svg)",
                        "- absent: not measured.");
        assertThat(directory.resolve("ratios-all.svg")).isNotEmptyFile();
        assertThat(directory.resolve("intervals-array-crdt.svg")).isNotEmptyFile();
    }
}
