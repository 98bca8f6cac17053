package io.mdt.jcstress.set;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.types.set.OrSet;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZZ_Result;

/** The outcome is what the add and the remove return, then whether the element is present after the race. */
@JCStressTest
@State
@Description("Two threads strongly add and remove an element that is present.")
@Outcome(id = "false, true, false", expect = ACCEPTABLE, desc = "The add came first.")
@Outcome(id = "true, true, true", expect = ACCEPTABLE, desc = "The remove came first.")
@Outcome(expect = FORBIDDEN, desc = "Neither order of the two gives this.")
public class AddAgainstStrongRemove {
    private static final String ELEMENT = "element";

    private final OrSet<String> set = OrSet.create();

    public AddAgainstStrongRemove() {
        set.strongAdd(ELEMENT);
    }

    @Actor
    public void adder(ZZZ_Result result) {
        result.r1 = set.strongAdd(ELEMENT);
    }

    @Actor
    public void remover(ZZZ_Result result) {
        result.r2 = set.strongRemove(ELEMENT);
    }

    @Arbiter
    public void afterwards(ZZZ_Result result) {
        result.r3 = set.snapshot().contains(ELEMENT);
    }
}
