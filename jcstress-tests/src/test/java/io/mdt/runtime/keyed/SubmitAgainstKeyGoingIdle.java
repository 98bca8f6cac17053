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

/** The outcome is the {@linkplain HandOver#log log}. */
@JCStressTest
@State
@Description("A thief runs a key's only task while the key's home gets another.")
@Outcome(id = "1A2H", expect = ACCEPTABLE, desc = "The key went idle, and its next task saw the first at home.")
@Outcome(id = "1A2A", expect = ACCEPTABLE, desc = "The thief kept the key.")
@Outcome(expect = FORBIDDEN, desc = "The tasks overlapped, were out of order, or did not run once each.")
public class SubmitAgainstKeyGoingIdle {
    private final HandOver key = new HandOver();

    public SubmitAgainstKeyGoingIdle() {
        key.submit(1);
        key.steal();
    }

    @Actor
    public void thief() {
        key.workAway();
    }

    @Actor
    public void owner() {
        key.submit(2);
        key.workAtHome();
    }

    @Arbiter
    public void afterwards(L_Result result) {
        result.r1 = key.isFinished() ? key.log() : "a key is left";
    }
}
