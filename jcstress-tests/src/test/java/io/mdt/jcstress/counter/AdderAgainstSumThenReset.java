package io.mdt.jcstress.counter;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.types.counter.MergingLongAdder;
import java.lang.reflect.Method;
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
@Description("A thread adds, gets a cell and adds to that, while another sums and resets.")
@Outcome(
        id = {"0, 11", "1, 10", "10, 1", "11, 0"},
        expect = ACCEPTABLE,
        desc = "Each update is in exactly one sum.")
@Outcome(expect = FORBIDDEN, desc = "An update is in both sums, or in neither.")
public class AdderAgainstSumThenReset {
    /** Earning a cell takes thousands of updates, in which the other actor would be long done. */
    private static final Method CLAIM_CELL = findClaimCell();

    private final MergingLongAdder adder = new MergingLongAdder();

    @Actor
    public void updater() {
        adder.add(1);
        try {
            CLAIM_CELL.invoke(adder);
        } catch (ReflectiveOperationException failure) {
            throw new LinkageError("the adder has changed", failure);
        }
        adder.add(10);
    }

    @Actor
    public void resetter(JJ_Result result) {
        result.r1 = adder.sumThenReset();
    }

    @Arbiter
    public void afterwards(JJ_Result result) {
        result.r2 = adder.sum();
    }

    private static Method findClaimCell() {
        try {
            Method method = MergingLongAdder.class.getDeclaredMethod("claimCell");
            method.setAccessible(true);
            return method;
        } catch (NoSuchMethodException missing) {
            throw new LinkageError("the adder has changed", missing);
        }
    }
}
