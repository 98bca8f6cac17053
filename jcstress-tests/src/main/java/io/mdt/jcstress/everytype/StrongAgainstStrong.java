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
import org.openjdk.jcstress.infra.results.JJJ_Result;

/** The outcome is each thread's strong read, then an exact read after the race. */
@Needs(Feature.STRONG_UPDATES)
@Description("Two threads each make a strong update and then a strong read.")
@Outcome(id = "1, 11, 11", expect = ACCEPTABLE, desc = "The first thread read before the second updated.")
@Outcome(id = "11, 10, 11", expect = ACCEPTABLE, desc = "The second thread read before the first updated.")
@Outcome(id = "11, 11, 11", expect = ACCEPTABLE, desc = "Both updated before either read.")
@Outcome(expect = FORBIDDEN, desc = "No order of the four operations gives this.")
public abstract non-sealed class StrongAgainstStrong extends Scenario {
    protected StrongAgainstStrong(Subject subject) {
        super(subject);
    }

    @Actor
    public void first(JJJ_Result result) {
        strongUpdate(FIRST);
        result.r1 = strongRead();
    }

    @Actor
    public void second(JJJ_Result result) {
        strongUpdate(SECOND);
        result.r2 = strongRead();
    }

    @Arbiter
    public void afterwards(JJJ_Result result) {
        result.r3 = exactRead();
    }
}
