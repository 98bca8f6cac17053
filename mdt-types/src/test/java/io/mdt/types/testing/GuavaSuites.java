package io.mdt.types.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import junit.framework.TestFailure;
import junit.framework.TestResult;
import junit.framework.TestSuite;

/** Runs one of guava-testlib's suites as a single test, since reporting its thousands of cases costs more than they do. */
public final class GuavaSuites {
    private static final int FAILURES_SHOWN = 10;

    private GuavaSuites() {}

    /** Fails if any case does, or if fewer than {@code leastCases} ran, as happens when a feature is left out. */
    public static void assertPasses(TestSuite suite, int leastCases) {
        TestResult result = new TestResult();
        suite.run(result);

        List<TestFailure> failures = Collections.list(result.errors());
        failures.addAll(Collections.list(result.failures()));
        if (!failures.isEmpty()) {
            AssertionError summary = new AssertionError(failures.size() + " cases failed, such as " + failures.get(0));
            failures.stream()
                    .limit(FAILURES_SHOWN)
                    .forEach(failure ->
                            summary.addSuppressed(new AssertionError(failure.toString(), failure.thrownException())));
            throw summary;
        }
        assertThat(result.runCount()).as("cases of %s", suite.getName()).isGreaterThanOrEqualTo(leastCases);
    }
}
