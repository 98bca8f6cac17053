package io.mdt.jcstress.everytype;

import static io.mdt.jcstress.subject.Subject.FIRST;
import static io.mdt.jcstress.subject.Subject.SECOND;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.jcstress.subject.Feature;
import io.mdt.jcstress.subject.Subject;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.infra.results.JJJ_Result;

/** The outcome is the first thread's weak read, then the second thread's strong and weak reads. */
@Needs({Feature.LOCAL_READS, Feature.WHOLE_SNAPSHOTS})
@Description("Two threads merge, and read the snapshots that their merges took.")
@Outcome(id = "1, 11, 11", expect = ACCEPTABLE, desc = "The first thread merged first.")
@Outcome(id = "11, 10, 10", expect = ACCEPTABLE, desc = "The second thread merged and read before the first merged.")
@Outcome(
        id = "11, 11, 10",
        expect = ACCEPTABLE_INTERESTING,
        desc = "A weak read is stale: it lacks what a strong read just found.")
@Outcome(expect = FORBIDDEN, desc = "A merge did not publish and take its snapshot in one step.")
public abstract non-sealed class WeakReadAgainstMerge extends Scenario {
    protected WeakReadAgainstMerge(Subject subject) {
        super(subject);
    }

    @Actor
    public void first(JJJ_Result result) {
        weakUpdate(FIRST);
        merge();
        result.r1 = weakRead();
    }

    @Actor
    public void second(JJJ_Result result) {
        weakUpdate(SECOND);
        merge();
        result.r2 = strongRead();
        result.r3 = weakRead();
    }
}
