package io.mdt.jcstress.everytype;

import static io.mdt.jcstress.subject.Subject.FIRST;
import static io.mdt.jcstress.subject.Subject.SECOND;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.jcstress.subject.Feature;
import io.mdt.jcstress.subject.Subject;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.infra.results.JJJ_Result;

/** The outcome is the owner's two strong reads, then its weak read. */
@Needs(Feature.LOCAL_READS)
@Description("A view's owner reads while another thread merges its view.")
@Outcome(id = "1, 11, 11", expect = ACCEPTABLE, desc = "The foreign merge changed no read of the owner.")
@Outcome(expect = FORBIDDEN, desc = "A read counted a pending update twice, or missed it.")
public abstract non-sealed class StrongReadAgainstMergeAll extends Scenario {
    protected StrongReadAgainstMergeAll(Subject subject) {
        super(subject);
    }

    @Actor
    public void owner(JJJ_Result result) {
        weakUpdate(FIRST);
        result.r1 = strongRead();
        weakUpdate(SECOND);
        result.r2 = strongRead();
        result.r3 = weakRead();
    }

    @Actor
    public void merger() {
        mergeAll();
        mergeAll();
    }
}
