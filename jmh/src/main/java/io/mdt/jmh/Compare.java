package io.mdt.jmh;

import io.mdt.jmh.counter.CounterRows;
import io.mdt.jmh.programs.ProgramRows;
import io.mdt.jmh.report.Comparison;
import io.mdt.jmh.report.Report;
import io.mdt.jmh.report.Section;
import io.mdt.jmh.report.Tables;
import io.mdt.jmh.run.Host;
import io.mdt.jmh.run.Pace;
import io.mdt.jmh.run.Results;
import io.mdt.jmh.run.TrialRunner;
import java.util.List;

/** Measures the programs and the counter against their rivals in about two minutes, and prints two tables. */
public final class Compare {
    private static final List<Section> SECTIONS = List.of(
            new Section("Programs", new Pace(1, 1400, 10, 80), ProgramRows.HEADLINES),
            new Section("The counter in a bare loop", new Pace(1, 600, 10, 50), CounterRows.HEADLINES));

    private Compare() {}

    public static void main(String[] args) {
        Results results = new Results(Host.describe());
        TrialRunner runner = Suite.runnerFor(SECTIONS, results, System.out);
        SECTIONS.forEach(section -> runner.run(section.trials().toList(), section.pace()));

        StringBuilder report = new StringBuilder("\nMeasured on " + results.origin() + ", in one short fork each.\n");
        for (Section section : SECTIONS) {
            List<Comparison> measured =
                    section.keeping(row -> row.isIn(results)).rowsOf(Comparison.class);
            report.append('\n').append(section.name()).append("\n\n").append(Tables.comparisons(measured, results));
            Report.notesOnMissingRows(section, results).forEach(report::append);
        }
        report.append('\n').append(Report.LEGEND);
        report.append(
                "Ratios move by a third between runs, and by more between processors: see docs/reference/benchmarks.md.");
        // Not every terminal shows more than ASCII.
        System.out.println(report.toString().replace(" ± ", " +-"));
        System.exit(runner.failures() == 0 ? 0 : 1);
    }
}
