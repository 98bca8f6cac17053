package io.mdt.runtime.keyed;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** The outcome is the {@linkplain HandOver#log log}. Another key makes the owner let go between the two tasks. */
@JCStressTest
@State
@Description("A lane's owner and a thief go for a key with two tasks.")
@Outcome(id = "1H2A", expect = ACCEPTABLE, desc = "The key moved, and its second task saw the first.")
@Outcome(
        id = {"1H2H", "1A2A"},
        expect = ACCEPTABLE,
        desc = "One worker ran both tasks.")
@Outcome(expect = FORBIDDEN, desc = "The tasks overlapped, were out of order, or did not run once each.")
public class StealAgainstOwner {
    private final HandOver key = new HandOver();

    public StealAgainstOwner() {
        key.submit(1);
        key.submit(2);
        key.submitToAnotherKey();
    }

    @Actor
    public void owner() {
        key.workAtHome();
    }

    @Actor
    public void thief() {
        while (key.steal()) {
            key.workAway();
        }
    }

    @Arbiter
    public void afterwards(L_Result result) {
        result.r1 = key.isFinished() ? key.log() : "a key is left";
    }
}
