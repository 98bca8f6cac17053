package io.mdt.jcstress.launcher;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.io.PrintStream;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.infra.grading.GradingResult;

/** Holds the results of a run against the tests that should have run. */
final class Verdict {
    private final int selected;
    private final List<TestRun> runs;
    private final List<TestRun> failed;
    private final List<String> notRun;

    Verdict(Set<String> tests, List<TestRun> results) {
        selected = tests.size();
        runs = results.stream()
                .filter(TestRun::ran)
                .sorted(Comparator.comparing(TestRun::name))
                .toList();
        failed = runs.stream().filter(run -> !run.passed()).toList();
        List<String> names = runs.stream().map(TestRun::name).toList();
        notRun = tests.stream().filter(test -> !names.contains(test)).toList();
    }

    boolean passed() {
        return selected > 0 && failed.isEmpty() && notRun.isEmpty();
    }

    void printTo(PrintStream out) {
        runs.forEach(run -> printSeen(out, "Interesting", run, ACCEPTABLE_INTERESTING));
        runs.stream().filter(TestRun::isOfBrokenTwin).forEach(run -> printSeen(out, "Caught", run, FORBIDDEN));
        for (TestRun run : failed) {
            out.println((run.isOfBrokenTwin() ? "Broken twin not caught: " : "Failed: ") + run.name());
            out.print(run.report());
        }
        notRun.forEach(test -> out.println("Did not run (each actor needs a core of its own): " + test));
        long samples = runs.stream().mapToLong(TestRun::samples).sum();
        out.printf(
                "jcstress %s: %d of %d tests ran, %d failed, %,d samples%n",
                passed() ? "passed" : "FAILED", runs.size(), selected, failed.size(), samples);
    }

    private static void printSeen(PrintStream out, String label, TestRun run, Expect kind) {
        String test = run.name().substring(run.name().lastIndexOf('.') + 1);
        for (GradingResult outcome : run.seen(kind)) {
            out.printf(
                    "%s: %s [%s] in %,d of %,d samples. %s%n",
                    label, test, outcome.id, outcome.count, run.samples(), outcome.description);
        }
    }
}
