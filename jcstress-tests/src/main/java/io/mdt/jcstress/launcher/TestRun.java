package io.mdt.jcstress.launcher;

import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.jcstress.broken.BrokenTwin;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.infra.Status;
import org.openjdk.jcstress.infra.collectors.TestResult;
import org.openjdk.jcstress.infra.grading.GradingResult;
import org.openjdk.jcstress.infra.grading.ReportUtils;

/**
 * What jcstress saw of one test, in all its forks.
 *
 * @param report jcstress's own account, with every outcome and any exception
 */
record TestRun(String name, Status status, List<GradingResult> outcomes, String report) {
    static TestRun of(TestResult result) {
        StringWriter report = new StringWriter();
        ReportUtils.printResult(new PrintWriter(report), result, true);
        List<GradingResult> outcomes =
                List.copyOf(result.grading().gradingResults.values());
        return new TestRun(result.getName(), result.status(), outcomes, report.toString());
    }

    long samples() {
        return outcomes.stream().mapToLong(outcome -> outcome.count).sum();
    }

    /** Returns the outcomes of one kind that occurred. */
    List<GradingResult> seen(Expect kind) {
        return outcomes.stream()
                .filter(outcome -> outcome.expect == kind && outcome.count > 0)
                .toList();
    }

    boolean ran() {
        return samples() > 0 || status != Status.NORMAL;
    }

    boolean isOfBrokenTwin() {
        return name.startsWith(BrokenTwin.class.getPackageName() + ".");
    }

    /** A twin must show a forbidden outcome, and a real type must not. Neither may throw or hang. */
    boolean passed() {
        boolean caught = !seen(FORBIDDEN).isEmpty();
        return status == Status.NORMAL && seen(Expect.UNKNOWN).isEmpty() && caught == isOfBrokenTwin();
    }
}
