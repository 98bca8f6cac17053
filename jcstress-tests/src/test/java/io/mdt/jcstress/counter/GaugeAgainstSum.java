package io.mdt.jcstress.counter;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.types.counter.PNCounter;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/** The outcome is the sum during the race, then the sum after it. A read passes the raising view first. */
@JCStressTest
@State
@Description("A gauge is raised in one view and then lowered in another, while a thread sums it.")
@Outcome(
        id = {"0, 0", "1, 0"},
        expect = ACCEPTABLE,
        desc = "The sum is a value that the gauge had.")
@Outcome(expect = FORBIDDEN, desc = "The sum holds the later update without the earlier one.")
public class GaugeAgainstSum {
    private final PNCounter gauge = PNCounter.create();
    private final PNCounter.View raising = gauge.newView();
    private final PNCounter.View lowering = gauge.newView();

    @Actor
    public void updater() {
        raising.weakIncrement();
        lowering.weakDecrement();
    }

    @Actor
    public void reader(JJ_Result result) {
        result.r1 = gauge.sum();
    }

    @Arbiter
    public void afterwards(JJ_Result result) {
        result.r2 = gauge.sum();
    }
}
