package io.mdt.jmh.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.mdt.jmh.run.Effort;
import io.mdt.jmh.run.Estimate;
import io.mdt.jmh.run.Metric;
import io.mdt.jmh.run.Results;
import io.mdt.jmh.run.Trial;
import io.mdt.jmh.run.Workload;
import io.mdt.jmh.set.SetRows;
import io.mdt.jmh.vote.VoteRows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest {
    private static final Workload VOTE = VoteRows.VOTE;
    private static final Comparison ROW = Comparison.of("vote", VOTE);
    private static final Sweep SWEEP = new Sweep("a sweep", VOTE::on, "MDT", List.of(1, 2));

    private final Results results = new Results("a host");

    @TempDir
    Path directory;

    ReportTest() {
        SWEEP.trials().forEach(trial -> measure(trial, 10, 1));
        measure(new Trial(VOTE, "map of LongAdder"), 50, 2);
        measure(ROW.ours(), 1250, 125);
    }

    private void measure(Trial trial, double mean, double error) {
        results.put(trial, Metric.THROUGHPUT, new Estimate(mean, error));
    }

    @Test
    void aRowIsJudgedAgainstTheFastestOfAllRivalsThatItsBenchmarkLists() {
        assertThat(Tables.comparisons(List.of(ROW), results).lines())
                .containsExactly(
                        "| Workload |         MDT | Best rival       | Its figure | Ratio |",
                        "|----------|------------:|------------------|-----------:|------:|",
                        "| vote     | 1,250 ± 125 | map of LongAdder | 50.0 ± 2.0 |    25 |");
    }

    @Test
    void neitherACeilingNorAnotherContenderOfOursIsARival() {
        assertThat(Comparison.of("set", SetRows.ALL_UPDATES).rivals())
                .map(Trial::contender)
                .containsExactly("ConcurrentSkipListSet", "synchronized TreeSet");
    }

    @ParameterizedTest
    @CsvSource({"40, 1, 0.80", "40, 15, ~0.80", "53, 0.1, ~1.1", "60, 1, 1.2", "2.5, 0.1, 0.050", "40, 21, too noisy"})
    void aRatioIsMarkedWithinTheNoiseAndWithheldBeyondHalf(double mean, double error, String shown) {
        measure(ROW.ours(), mean, error);

        assertThat(ROW.formatRatio(results)).isEqualTo(shown);
    }

    @Test
    void lessIsBetterForALatency() {
        Comparison latency = ROW.measuring(Metric.TAIL_LATENCY);
        latency.trials().forEach(trial -> results.put(trial, Metric.TAIL_LATENCY, new Estimate(80, 1)));
        results.put(new Trial(VOTE, "ReentrantLock"), Metric.TAIL_LATENCY, new Estimate(20, 1));

        assertThat(Tables.comparisons(List.of(latency), results))
                .contains("| 80.0 ± 1.0 µs | ReentrantLock | 20.0 ± 1.0 µs |  0.25 |");
    }

    @Test
    void aCostIsInNanoseconds() {
        assertThat(Tables.costs(List.of(new Cost("vote", ROW.ours())), results)).contains("0.800 ± 0.080 ns");
    }

    @Test
    void aSweepShowsEveryIntervalAndRivalButNoFigureWhoseErrorIsOverHalf() {
        measure(SWEEP.point(1, 8), 77, 39);

        assertThat(Tables.sweep(SWEEP, results).lines())
                .hasSize(2 + Sweep.INTERVALS.size() + VOTE.others().size())
                .anyMatch(line -> line.matches("\\| 8 +\\| +too noisy \\| +10.0 ± 1.0 \\|"));
    }

    @Test
    void chartsNameTheFastestRival() {
        assertThat(RatioChart.svg("ratios", List.of(ROW), results)).contains(">vote, over map of LongAdder<", ">1<");
        assertThat(SweepChart.svg(SWEEP, results))
                .contains(">32,768<", ">MDT, 1 thread<", ">fastest rival: map of LongAdder, 2 threads<");
    }

    @Test
    void aReportNamesItsHostLinksItsChartsAndNotesWhatIsMissing() throws IOException {
        List<Row> rows = List.of(ROW, SWEEP, ROW.every(3));

        Report.write(List.of(new Section("all", Effort.QUICK.operations(), rows)), results, directory);

        assertThat(Files.readString(directory.resolve("results.md")))
                .contains("a host", "forks: 2", "(ratios-all.svg)", "(intervals-a-sweep.svg)", "- vote: not measured.");
        assertThat(directory.resolve("intervals-a-sweep.svg")).isNotEmptyFile();
    }

    @Test
    void publishingReplacesTheBlocksAndChartsOfThePagesAndNothingElse() throws IOException {
        Path readme = Files.writeString(
                directory.resolve("README.md"), "$1\r\n<!-- begin host -->\r\nold\r\n<!-- end -->\r\n");
        Path page = writePage("<!-- begin programs -->\n<!-- end -->\n![](charts/ratios-programs.svg)\n");

        publish(ROW);

        assertThat(readme).content().isEqualTo("$1\r\n<!-- begin host -->\r\nMeasured on a host.\n\n<!-- end -->\r\n");
        assertThat(page).content().contains("| 1,250 ± 125 |");
        assertThat(page.resolveSibling("charts/ratios-programs.svg")).content().startsWith("<svg");
    }

    @Test
    void aSectionWithAPageOfItsOwnIsPublishedAloneWithItsHost() throws IOException {
        Path common = writePage("<!-- begin host -->\nold\n<!-- end -->");
        Path own = Files.writeString(common.resolveSibling("runtime.md"), "<!-- begin keyed -->\n<!-- end -->");

        Pages.publish(
                List.of(new Section("keyed", Effort.QUICK.programs(), List.of(ROW))), results, directory, directory);

        assertThat(own).content().contains("Measured on a host.", "| 1,250 ± 125 |");
        assertThat(common).content().contains("old");
    }

    @Test
    void aPartialRunOrAnUnknownBlockIsRefusedAndChangesNoPage() throws IOException {
        Path readme = Files.writeString(directory.resolve("README.md"), "<!-- begin host -->\nold\n<!-- end -->");
        writePage("<!-- begin typo -->\n<!-- end -->");

        assertThatIllegalArgumentException()
                .isThrownBy(() -> publish(ROW.every(3)))
                .withMessageContaining("interval=3");
        assertThatIllegalArgumentException().isThrownBy(() -> publish(ROW)).withMessageContaining("typo");
        assertThat(readme).content().contains("old");
    }

    @Test
    void savedResultsComeBackAndADamagedLineIsNamed() throws IOException {
        results.save(directory);
        assertThat(Results.load(directory).origin()).isEqualTo("a host");
        assertThat(ROW.ratio(Results.load(directory))).isEqualTo(ROW.ratio(results));

        Files.writeString(directory.resolve("results.tsv"), "a host\ncut\t1.5");
        assertThatIOException().isThrownBy(() -> Results.load(directory)).withMessageContaining("line 2");
    }

    private Path writePage(String text) throws IOException {
        Files.createDirectories(directory.resolve("docs/reference/charts"));
        return Files.writeString(directory.resolve("docs/reference/benchmarks.md"), text);
    }

    private void publish(Comparison program) throws IOException {
        List<Section> sections = List.of(new Section("programs", Effort.QUICK.programs(), List.of(program)));
        Report.write(sections, results, directory);
        Pages.publish(sections, results, directory, directory);
    }
}
