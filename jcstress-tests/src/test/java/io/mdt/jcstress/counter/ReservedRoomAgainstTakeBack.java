package io.mdt.jcstress.counter;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.types.counter.BoundedCounter;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZJ_Result;

/** The outcome is whether the owner's increment and the other thread's add were accepted, then the sum. */
@JCStressTest
@State
@Description("A view spends room that it reserved while another thread needs all the room that is left.")
@Outcome(id = "true, false, 2", expect = ACCEPTABLE, desc = "The owner spent its room first.")
@Outcome(id = "false, true, 10", expect = ACCEPTABLE, desc = "The room was taken back first.")
@Outcome(expect = FORBIDDEN, desc = "The same room was spent twice, or by nobody.")
public class ReservedRoomAgainstTakeBack {
    private static final long LIMIT = 10;

    private final BoundedCounter counter = BoundedCounter.create(LIMIT);
    private final BoundedCounter.View view = counter.newView();

    public ReservedRoomAgainstTakeBack() {
        view.tryIncrement();
    }

    @Actor
    public void owner(ZZJ_Result result) {
        result.r1 = view.tryIncrement();
    }

    @Actor
    public void rival(ZZJ_Result result) {
        result.r2 = counter.tryAdd(LIMIT - 1);
    }

    @Arbiter
    public void afterwards(ZZJ_Result result) {
        result.r3 = counter.sum();
    }
}
