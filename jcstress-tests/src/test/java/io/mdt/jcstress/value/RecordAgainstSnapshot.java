package io.mdt.jcstress.value;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.types.value.LongStats;
import java.util.LongSummaryStatistics;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJJJ_Result;

/** The outcome is the count, sum, minimum and maximum in the snapshot. Each value is a new extreme. */
@JCStressTest
@State
@Description("A thread records three more values while another takes a snapshot of the statistics.")
@Outcome(
        id = {"1, 50, 50, 50", "2, 90, 40, 50", "3, 150, 40, 60", "4, 180, 30, 60"},
        expect = ACCEPTABLE,
        desc = "The four figures describe one prefix of the values.")
@Outcome(expect = FORBIDDEN, desc = "The figures describe different values.")
public class RecordAgainstSnapshot {
    private final LongStats stats = LongStats.create();
    private final LongStats.View view = stats.newView();

    public RecordAgainstSnapshot() {
        view.weakRecord(50);
    }

    @Actor
    public void recorder() {
        view.weakRecord(40);
        view.weakRecord(60);
        view.weakRecord(30);
    }

    @Actor
    public void reader(JJJJ_Result result) {
        LongSummaryStatistics snapshot = stats.snapshot();
        result.r1 = snapshot.getCount();
        result.r2 = snapshot.getSum();
        result.r3 = snapshot.getMin();
        result.r4 = snapshot.getMax();
    }
}
