package io.mdt.jcstress.everytype;

import static io.mdt.jcstress.subject.Subject.FIRST;
import static io.mdt.jcstress.subject.Subject.SECOND;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.jcstress.subject.Subject;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.infra.results.JJ_Result;

/** The outcome is what an exact read finds during the race, then what one finds after it. */
@Description("A view's owner updates while another thread's exact read merges the view.")
@Outcome(id = "0, 11", expect = ACCEPTABLE, desc = "The foreign merge came before both updates.")
@Outcome(
        id = "1, 11",
        expect = ACCEPTABLE_INTERESTING,
        desc = "The foreign merge took a prefix: pending updates are no transaction.")
@Outcome(id = "11, 11", expect = ACCEPTABLE, desc = "The foreign merge came after both updates.")
@Outcome(expect = FORBIDDEN, desc = "An update was lost, applied twice or merged out of order.")
public abstract non-sealed class WeakUpdateAgainstMergeAll extends Scenario {
    protected WeakUpdateAgainstMergeAll(Subject subject) {
        super(subject);
    }

    @Actor
    public void owner() {
        weakUpdate(FIRST);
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
