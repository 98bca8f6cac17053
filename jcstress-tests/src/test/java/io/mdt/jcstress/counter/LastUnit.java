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

/** The outcome is whether each thread's increment was accepted, then the sum. */
@JCStressTest
@State
@Description("Two threads try for the last unit of a bounded counter.")
@Outcome(
        id = {"true, false, 1", "false, true, 1"},
        expect = ACCEPTABLE,
        desc = "Exactly one thread got it.")
@Outcome(expect = FORBIDDEN, desc = "The limit was passed, or a unit that fitted was refused.")
public class LastUnit {
    private final BoundedCounter counter = BoundedCounter.create(1);

    @Actor
    public void first(ZZJ_Result result) {
        result.r1 = counter.tryIncrement();
    }

    @Actor
    public void second(ZZJ_Result result) {
        result.r2 = counter.tryIncrement();
    }

    @Arbiter
    public void afterwards(ZZJ_Result result) {
        result.r3 = counter.sum();
    }
}
