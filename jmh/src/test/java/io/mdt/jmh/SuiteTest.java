package io.mdt.jmh;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.jmh.counter.CounterStrongBenchmark;
import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.report.Cost;
import io.mdt.jmh.report.Row;
import io.mdt.jmh.report.Section;
import io.mdt.jmh.run.Effort;
import io.mdt.jmh.run.Pace;
import io.mdt.jmh.run.Results;
import io.mdt.jmh.run.Trial;
import io.mdt.jmh.run.Workload;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SuiteTest {
    private static final Pace IN_PROCESS = new Pace(0, 4, 3, 2);
    private static final Workload STRONG = Workload.of(CounterStrongBenchmark.class);
    private static final Comparison COMPARISON = Comparison.of("strong", STRONG);
    private static final Cost COST = new Cost("cost", COMPARISON.ours());

    @TempDir
    Path directory;

    private int run(Pace pace, Row... rows) throws IOException {
        Settings settings = new Settings(Pattern.compile(""), List.of(1), Effort.QUICK, directory, false);
        List<Section> sections = List.of(new Section("test", pace, List.of(rows)));
        return Suite.run(sections, settings, new PrintStream(new ByteArrayOutputStream()));
    }

    @Test
    void trialThatRowsShareRunsOnceAndIsSaved() throws IOException {
        assertThat(run(IN_PROCESS, COMPARISON, COST)).isZero();

        assertThat(directory.resolve("results.json"))
                .content()
                .containsOnlyOnce("\"MDT\"")
                .containsOnlyOnce("\"AtomicLong\"");
        assertThat(COMPARISON.isIn(Results.load(directory))).isTrue();
    }

    @Test
    void forksOfATrialMakeOneResult() throws IOException {
        assertThat(run(new Pace(2, 4, 1, 2), COST)).isZero();

        assertThat(Files.readString(directory.resolve("results.json")).replaceAll("\\s", ""))
                .containsOnlyOnce("\"MDT\"")
                .containsPattern("\"rawData\":\\[\\[[0-9.E-]+],\\[[0-9.E-]+]]");
    }

    @Test
    void failedTrialIsCountedAndLaterRowsStillRun() throws IOException {
        assertThat(run(IN_PROCESS, new Cost("broken", new Trial(STRONG, "a queue")), COMPARISON))
                .isOne();

        assertThat(Files.readString(directory.resolve("results.md"))).contains("- broken: not measured.", "| strong ");
    }
}
