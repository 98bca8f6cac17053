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
import org.openjdk.jcstress.infra.results.J_Result;

/** The outcome is what an exact read finds after the race. */
@Needs(Feature.SHARED_VIEWS)
@Description("Two threads update through shared views, of which there are none yet.")
@Outcome(id = "22", expect = ACCEPTABLE, desc = "Each borrower saw what the one before it wrote.")
@Outcome(expect = FORBIDDEN, desc = "An update was lost or applied twice.")
public abstract non-sealed class BorrowAgainstBorrow extends Scenario {
    protected BorrowAgainstBorrow(Subject subject) {
        super(subject);
    }

    @Actor
    public void first() {
        weakUpdate(FIRST);
        weakUpdate(FIRST);
    }

    @Actor
    public void second() {
        weakUpdate(SECOND);
        weakUpdate(SECOND);
    }

    @Arbiter
    public void afterwards(J_Result result) {
        result.r1 = exactRead();
    }
}
