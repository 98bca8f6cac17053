package io.mdt.jcstress.everytype;

import static io.mdt.jcstress.subject.Subject.FIRST;
import static io.mdt.jcstress.subject.Subject.SECOND;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.jcstress.subject.DataType;
import io.mdt.jcstress.subject.Subject;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.infra.results.JJ_Result;

/** The outcome is what an exact read finds during the race, then what one finds after it. */
@Skips({
    DataType.COUNTER_MAP,
    DataType.VALUE,
    DataType.ACCUMULATOR,
    DataType.ACCUMULATOR_MAP,
    DataType.LONG_STATS,
    DataType.DEQUE
})
@Description("A thread closes its view and goes on in a new one while another thread merges every view.")
@Outcome(id = "0, 11", expect = ACCEPTABLE, desc = "The racing read came before both updates.")
@Outcome(id = "1, 11", expect = ACCEPTABLE, desc = "The racing read found the first view's update.")
@Outcome(id = "11, 11", expect = ACCEPTABLE, desc = "The racing read found both views' updates.")
@Outcome(expect = FORBIDDEN, desc = "An update was lost or applied twice.")
public abstract non-sealed class CloseAgainstMergeAll extends Scenario {
    protected CloseAgainstMergeAll(Subject subject) {
        super(subject);
    }

    @Actor
    public void owner() {
        weakUpdate(FIRST);
        local().close();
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
