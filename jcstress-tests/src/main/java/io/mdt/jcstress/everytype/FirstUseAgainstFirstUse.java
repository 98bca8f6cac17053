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
import org.openjdk.jcstress.infra.results.ZZJ_Result;

/** The outcome is whether each thread finds its update pending in its view, then an exact read after the race. */
@Skips({
    DataType.BOUNDED_QUEUE,
    DataType.COUNTER_MAP,
    DataType.VALUE,
    DataType.ACCUMULATOR,
    DataType.ACCUMULATOR_MAP,
    DataType.LONG_STATS,
    DataType.DEQUE
})
@Description("Two threads are the first to use an object.")
@Outcome(
        id = "true, true, 11",
        expect = ACCEPTABLE,
        desc = "Each thread got a view, kept it, and the object knows both.")
@Outcome(expect = FORBIDDEN, desc = "A view was lost or replaced.")
public abstract non-sealed class FirstUseAgainstFirstUse extends Scenario {
    protected FirstUseAgainstFirstUse(Subject subject) {
        super(subject);
    }

    @Actor
    public void first(ZZJ_Result result) {
        weakUpdate(FIRST);
        result.r1 = local().hasPending();
    }

    @Actor
    public void second(ZZJ_Result result) {
        weakUpdate(SECOND);
        result.r2 = local().hasPending();
    }

    @Arbiter
    public void afterwards(ZZJ_Result result) {
        result.r3 = exactRead();
    }
}
