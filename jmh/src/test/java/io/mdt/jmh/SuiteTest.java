package io.mdt.jmh;

import static io.mdt.jmh.Workloads.STRONG_INCREMENT;
import static io.mdt.jmh.workload.Contender.LINKED_QUEUE;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.jmh.report.Figure;
import io.mdt.jmh.report.Row;
import io.mdt.jmh.report.Section;
import io.mdt.jmh.run.Effort;
import io.mdt.jmh.run.Pace;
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

    @TempDir
    Path directory;

    private int run(Row... rows) throws IOException {
        return run(IN_PROCESS, rows);
    }

    private int run(Pace pace, Row... rows) throws IOException {
        Settings settings = new Settings(Pattern.compile(""), List.of(1), Effort.QUICK, directory);
        List<Section> sections = List.of(new Section("test", pace, List.of(rows)));
        return new Suite(sections, settings, new PrintStream(new ByteArrayOutputStream())).run();
    }

    @Test
    void trialThatRowsShareRunsOnce() throws IOException {
        int failures = run(Comparisons.STRONG_INCREMENT_ROW, Figure.allocation("allocation", STRONG_INCREMENT));

        assertThat(failures).isZero();
        assertThat(directory.resolve("results.json"))
                .content()
                .containsOnlyOnce("\"MDT\"")
                .containsOnlyOnce("\"ATOMIC_LONG\"");
        assertThat(Files.readString(directory.resolve("results.md"))).containsPattern("allocation . [0-9.]+ B");
    }

    @Test
    void forksOfATrialMakeOneResult() throws IOException {
        int failures = run(new Pace(2, 4, 1, 2), Figure.allocation("allocation", STRONG_INCREMENT));

        assertThat(failures).isZero();
        assertThat(Files.readString(directory.resolve("results.json")).replaceAll("\\s", ""))
                .containsOnlyOnce("\"MDT\"")
                .containsPattern("\"rawData\":\\[\\[[0-9.E-]+],\\[[0-9.E-]+]]");
    }

    @Test
    void failedTrialIsCountedAndLaterRowsStillRun() throws IOException {
        int failures = run(Figure.time("broken", STRONG_INCREMENT, LINKED_QUEUE), Comparisons.STRONG_INCREMENT_ROW);

        assertThat(failures).isOne();
        assertThat(Files.readString(directory.resolve("results.md")))
                .contains("- broken: not measured.", "| counter: strongIncrement |");
    }
}
