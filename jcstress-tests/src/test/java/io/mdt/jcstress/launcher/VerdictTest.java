package io.mdt.jcstress.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.jcstress.broken.BrokenTwin;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.openjdk.jcstress.annotations.Expect;
import org.openjdk.jcstress.infra.Status;
import org.openjdk.jcstress.infra.grading.GradingResult;

class VerdictTest {
    private static final String REAL = "io.mdt.jcstress.everytype.Race_SET";
    private static final String TWIN = BrokenTwin.class.getPackageName() + ".Race_WITHOUT_LOCK";

    @Test
    void passesWhenRealTypesHoldAndTwinsAreCaught() {
        Verdict verdict = verdictOn(run(REAL, seen(ACCEPTABLE), unseen(FORBIDDEN)), run(TWIN, seen(FORBIDDEN)));

        assertThat(verdict.passed()).isTrue();
        assertThat(summary(verdict)).contains("Caught: Race_WITHOUT_LOCK", "passed: 2 of 2 tests ran, 0 failed");
    }

    @Test
    void aForbiddenOutcomeOfARealTypeFails() {
        Verdict verdict = verdictOn(run(REAL, seen(ACCEPTABLE), seen(FORBIDDEN)));

        assertThat(verdict.passed()).isFalse();
        assertThat(summary(verdict)).contains("Failed: " + REAL, "the full report");
    }

    @Test
    void anOutcomeThatNobodyDescribedFails() {
        assertThat(verdictOn(run(REAL, seen(Expect.UNKNOWN))).passed()).isFalse();
    }

    @Test
    void aTwinThatIsNotCaughtFails() {
        Verdict verdict = verdictOn(run(TWIN, seen(ACCEPTABLE), unseen(FORBIDDEN)));

        assertThat(verdict.passed()).isFalse();
        assertThat(summary(verdict)).contains("Broken twin not caught: " + TWIN);
    }

    @Test
    void aTestThatThrowsOrHangsFailsEvenOnATwin() {
        TestRun threw = new TestRun(REAL, Status.TEST_ERROR, List.of(), "");
        TestRun hung = new TestRun(TWIN, Status.TIMEOUT_ERROR, List.of(seen(FORBIDDEN)), "");

        assertThat(summary(verdictOn(threw, hung))).contains("FAILED: 2 of 2 tests ran, 2 failed");
    }

    @Test
    void aSkippedTestFails() {
        Verdict verdict = new Verdict(Set.of(REAL, TWIN), List.of(run(REAL, seen(ACCEPTABLE))));

        assertThat(verdict.passed()).isFalse();
        assertThat(summary(verdict)).contains("Did not run", TWIN, "1 of 2 tests ran");
    }

    @Test
    void aTestWithoutSamplesFails() {
        assertThat(verdictOn(run(REAL, unseen(ACCEPTABLE))).passed()).isFalse();
    }

    @Test
    void aFilterThatSelectsNothingFails() {
        assertThat(verdictOn().passed()).isFalse();
    }

    @Test
    void theSummaryListsOnlyTheInterestingOutcomesThatOccurred() {
        Verdict verdict = verdictOn(run(REAL, seen(ACCEPTABLE_INTERESTING), unseen(ACCEPTABLE_INTERESTING)));

        assertThat(verdict.passed()).isTrue();
        assertThat(summary(verdict))
                .contains("Interesting: Race_SET [1, 11] in 7 of 7 samples. It occurred.")
                .doesNotContain("It never occurred.");
    }

    private static GradingResult seen(Expect kind) {
        return new GradingResult("1, 11", kind, 7, "It occurred.");
    }

    private static GradingResult unseen(Expect kind) {
        return new GradingResult("0, 11", kind, 0, "It never occurred.");
    }

    private static TestRun run(String name, GradingResult... outcomes) {
        return new TestRun(name, Status.NORMAL, List.of(outcomes), "the full report");
    }

    private static Verdict verdictOn(TestRun... runs) {
        return new Verdict(Set.copyOf(Stream.of(runs).map(TestRun::name).toList()), List.of(runs));
    }

    private static String summary(Verdict verdict) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        verdict.printTo(new PrintStream(bytes, true, UTF_8));
        return bytes.toString(UTF_8);
    }
}
