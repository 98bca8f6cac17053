package io.mdt.jcstress.launcher;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.openjdk.jcstress.infra.collectors.TestResult;
import org.openjdk.jcstress.infra.grading.ReportUtils;

/** Holds the results of a run against the tests that should have run. */
final class Verdict {
    private final int selected;
    private final long samples;
    private final List<TestResult> failed;
    private final List<String> notRun;

    Verdict(Set<String> tests, Collection<TestResult> forks) {
        List<TestResult> results = ReportUtils.mergedByName(forks);
        selected = tests.size();
        samples = results.stream().mapToLong(TestResult::getTotalCount).sum();
        failed = results.stream()
                .filter(result -> !ReportUtils.statusToPassed(result))
                .toList();
        List<String> run =
                results.stream().filter(Verdict::ran).map(TestResult::getName).toList();
        notRun = tests.stream().filter(test -> !run.contains(test)).toList();
    }

    boolean passed() {
        return selected > 0 && failed.isEmpty() && notRun.isEmpty();
    }

    void printTo(PrintStream out) {
        failed.forEach(result -> out.print(describe(result)));
        notRun.forEach(test -> out.println("Did not run (each actor needs a core of its own): " + test));
        out.printf(
                "jcstress %s: %d of %d tests ran, %d failed, %,d samples%n",
                passed() ? "passed" : "FAILED", selected - notRun.size(), selected, failed.size(), samples);
    }

    private static boolean ran(TestResult result) {
        return result.getTotalCount() > 0 || !ReportUtils.statusToPassed(result);
    }

    private static String describe(TestResult result) {
        StringWriter description = new StringWriter();
        ReportUtils.printResult(new PrintWriter(description), result, true);
        return description.toString();
    }
}
