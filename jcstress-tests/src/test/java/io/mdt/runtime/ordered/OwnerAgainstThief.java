package io.mdt.runtime.ordered;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** The outcome is what the owner does or sees, then whether the thief took the request. */
@JCStressTest
@State
@Description("A queue's owner and a thief go for the last request before a meeting.")
@Outcome(id = "took, false", expect = ACCEPTABLE, desc = "The owner got it.")
@Outcome(id = "waits, true", expect = ACCEPTABLE, desc = "The thief got it, and the owner knows of the thief.")
@Outcome(id = "done, true", expect = ACCEPTABLE, desc = "The thief has left, and the owner sees what it did.")
@Outcome(expect = FORBIDDEN, desc = "The request was lost or taken twice, or the meeting overtook it.")
public class OwnerAgainstThief {
    private final RequestQueue queue = new RequestQueue(1);

    /** Only the queue orders it. */
    private boolean done;

    public OwnerAgainstThief() {
        queue.add(new Request<>(null, null, null));
    }

    @Actor
    public void owner(LL_Result result) {
        if (queue.tryTake(0)) {
            result.r1 = "took";
        } else if (queue.hasThieves()) {
            result.r1 = "waits";
        } else {
            result.r1 = done ? "done" : "overtook";
        }
    }

    @Actor
    public void thief(LL_Result result) {
        boolean stolen = queue.trySteal(0);
        if (stolen) {
            done = true;
        }
        queue.thiefLeaves();
        result.r2 = stolen;
    }
}
