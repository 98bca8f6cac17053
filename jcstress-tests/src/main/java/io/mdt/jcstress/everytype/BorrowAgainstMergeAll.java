package io.mdt.jcstress.everytype;

import static io.mdt.jcstress.subject.Subject.FIRST;
import static io.mdt.jcstress.subject.Subject.SECOND;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.jcstress.subject.Feature;
import io.mdt.jcstress.subject.Subject;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.infra.results.JJ_Result;

/** The outcome is what an exact read finds during the race, then what one finds after it. One update precedes the race. */
@Needs(Feature.SHARED_VIEWS)
@Description("A thread borrows a shared view, and merges it by count, while another thread's exact read merges it.")
@Outcome(
        id = {"1, 21", "11, 21", "21, 21"},
        expect = ACCEPTABLE,
        desc = "The racing read took a prefix.")
@Outcome(expect = FORBIDDEN, desc = "An update was lost or applied twice.")
public abstract non-sealed class BorrowAgainstMergeAll extends Scenario {
    protected BorrowAgainstMergeAll(Subject subject) {
        super(subject);
        subject.weakUpdate().accept(FIRST);
    }

    @Actor
    public void borrower() {
        weakUpdate(SECOND);
        weakUpdate(SECOND);
    }

    @Actor
    public void reader(JJ_Result result) {
        result.r1 = exactRead();
    }

    @Arbiter
    public void afterwards(JJ_Result result) {
        result.r2 = exactRead();
    }
}
