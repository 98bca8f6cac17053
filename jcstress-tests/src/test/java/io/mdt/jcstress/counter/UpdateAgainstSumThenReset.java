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

/** The outcome is the sum that the reset returns, then the sum after the race. */
@JCStressTest
@State
@Description("A thread adds weakly and then strongly while another sums and resets.")
@Outcome(
        id = {"0, 11", "1, 10", "11, 0"},
        expect = ACCEPTABLE,
        desc = "Each update is in exactly one sum.")
@Outcome(expect = FORBIDDEN, desc = "An update is in both sums or in neither, or passed the earlier one.")
public class UpdateAgainstSumThenReset {
    private final PNCounter counter = PNCounter.create();

    @Actor
    public void updater() {
        counter.weakAdd(1);
        counter.strongAdd(10);
    }

    @Actor
    public void resetter(JJ_Result result) {
        result.r1 = counter.sumThenReset();
    }

    @Arbiter
    public void afterwards(JJ_Result result) {
        result.r2 = counter.sum();
    }
}
