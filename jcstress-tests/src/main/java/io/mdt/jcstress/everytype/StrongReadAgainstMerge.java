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

/** The outcome is how often three strong reads in a row find the first update, the second, and the first. */
@Needs(Feature.STRONG_READS)
@Description("A view's owner merges two updates while another thread reads the global view.")
@Outcome(id = "0, 0, 0", expect = ACCEPTABLE, desc = "The merge came after the reads.")
@Outcome(
        id = {"0, 0, 1", "0, 1, 1"},
        expect = ACCEPTABLE,
        desc = "The merge came between two reads.")
@Outcome(id = "1, 1, 1", expect = ACCEPTABLE, desc = "The merge came before the reads.")
@Outcome(expect = FORBIDDEN, desc = "A read found half of an owner's merge.")
public abstract non-sealed class StrongReadAgainstMerge extends Scenario {
    protected StrongReadAgainstMerge(Subject subject) {
        super(subject);
    }

    @Actor
    public void owner() {
        weakUpdate(FIRST);
        weakUpdate(SECOND);
        merge();
    }

    @Actor
    public void reader(JJJ_Result result) {
        result.r1 = strongRead() % SECOND;
        result.r2 = strongRead() / SECOND;
        result.r3 = strongRead() % SECOND;
    }
}
