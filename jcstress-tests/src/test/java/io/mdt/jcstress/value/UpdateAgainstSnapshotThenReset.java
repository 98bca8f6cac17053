package io.mdt.jcstress.value;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.types.value.Accumulator;
import java.util.LongSummaryStatistics;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJJJ_Result;

/** The outcome is the count and the sum that the reset returns, then those after the race. */
@JCStressTest
@State
@Description("A thread updates an accumulator twice while another takes a snapshot and resets.")
@Outcome(
        id = {"0, 0, 2, 11", "1, 1, 1, 10", "2, 11, 0, 0"},
        expect = ACCEPTABLE,
        desc = "Each update is whole in exactly one snapshot.")
@Outcome(expect = FORBIDDEN, desc = "An update was split, lost or counted twice.")
public class UpdateAgainstSnapshotThenReset {
    private final Accumulator<LongSummaryStatistics> accumulator =
            Accumulator.create(LongSummaryStatistics::new, LongSummaryStatistics::combine);

    @Actor
    public void updater() {
        accumulator.weakUpdate(state -> state.accept(1));
        accumulator.weakUpdate(state -> state.accept(10));
    }

    @Actor
    public void resetter(JJJJ_Result result) {
        LongSummaryStatistics snapshot = accumulator.snapshotThenReset();
        result.r1 = snapshot.getCount();
        result.r2 = snapshot.getSum();
    }

    @Arbiter
    public void afterwards(JJJJ_Result result) {
        LongSummaryStatistics snapshot = accumulator.snapshot();
        result.r3 = snapshot.getCount();
        result.r4 = snapshot.getSum();
    }
}
