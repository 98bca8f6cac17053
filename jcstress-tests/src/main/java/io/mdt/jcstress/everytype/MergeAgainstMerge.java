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

/** The outcome is what a strong read finds after the race, then what an exact read finds. */
@Needs(Feature.STRONG_READS)
@Description("Two threads merge their own views at once.")
@Outcome(id = "11, 11", expect = ACCEPTABLE, desc = "Both merges reached the global view.")
@Outcome(expect = FORBIDDEN, desc = "An update was lost or applied twice.")
public abstract non-sealed class MergeAgainstMerge extends Scenario {
    protected MergeAgainstMerge(Subject subject) {
        super(subject);
    }

    @Actor
    public void first() {
        weakUpdate(FIRST);
        merge();
    }

    @Actor
    public void second() {
        weakUpdate(SECOND);
        merge();
    }

    @Arbiter
    public void afterwards(JJ_Result result) {
        result.r1 = strongRead();
        result.r2 = exactRead();
    }
}
