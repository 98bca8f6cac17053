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

/** The outcome is the {@linkplain HandOver#log log}. The key's tasks are first and last in a convoy of three. */
@JCStressTest
@State
@Description("A thief halts a convoy, and takes its keys, while the owner runs it.")
@Outcome(id = "1H2A", expect = ACCEPTABLE, desc = "The key moved, and its second task saw the first.")
@Outcome(
        id = {"1H2H", "1A2A"},
        expect = ACCEPTABLE,
        desc = "One worker ran both tasks.")
@Outcome(expect = FORBIDDEN, desc = "The tasks overlapped, were out of order, or did not run once each.")
public class RescueAgainstConvoy {
    private final HandOver key = HandOver.ofBriefTasks();

    public RescueAgainstConvoy() {
        key.submit(1);
        key.submitToAnotherKey();
        key.submit(2);
        key.formConvoy();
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
