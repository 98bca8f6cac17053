package io.mdt.jcstress.value;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.core.MergePolicy;
import io.mdt.types.value.LongStats;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/**
 * The outcome is the sign of the values counted, by the resets and one read after the race, less those recorded. The
 * recorder goes on until the resets are over. That keeps the actors on the same object, so that many flips come in the
 * middle of an update.
 */
@Description("A thread records values while another takes snapshots and resets.")
@Outcome(id = "0", expect = ACCEPTABLE, desc = "Each value is in exactly one snapshot.")
@Outcome(id = "-1", expect = FORBIDDEN, desc = "A value was lost.")
@Outcome(id = "1", expect = FORBIDDEN, desc = "A value was counted twice.")
public class RecordsAgainstResets {
    private static final int MOST_RECORDS = 4096;
    private static final int RESETS = 16;
    private static final int RECORDS_PER_NEW_VIEW = 4;

    /** With this value even a torn state has valid extremes, so a fault shows in the count and throws nothing. */
    private static final long VALUE = 0;

    private final LongStats stats;
    private final LongStats.View view;

    /** Only the recorder writes it, once, and only the arbiter reads it. */
    private int recorded;

    /** What the resets have counted, less what their thread has recorded. That thread writes it for the arbiter. */
    private long counted;

    private volatile boolean resetsAreOver;

    protected RecordsAgainstResets(MergePolicy policy) {
        stats = LongStats.create(policy);
        view = stats.newView();
    }

    protected final void recordInOneView() {
        int records = 0;
        for (; goesOnAfter(records); records++) {
            view.weakRecord(VALUE);
        }
        recorded = records;
    }

    final void recordInNewViews() {
        int records = 0;
        for (int opened = 0; goesOnAfter(records); opened++) {
            LongStats.View newView = stats.newView();
            for (int record = 0; record < RECORDS_PER_NEW_VIEW; record++) {
                newView.weakRecord(VALUE);
                records++;
            }
            if (opened % 2 == 0) {
                newView.close();
            }
        }
        recorded = records;
    }

    protected final void borrow() {
        int records = 0;
        for (; goesOnAfter(records); records++) {
            stats.weakRecord(VALUE);
        }
        recorded = records;
    }

    private boolean goesOnAfter(int records) {
        return !resetsAreOver && records < MOST_RECORDS;
    }

    protected final void reset() {
        for (int reset = 0; reset < RESETS; reset++) {
            counted += stats.snapshotThenReset().getCount();
        }
        resetsAreOver = true;
    }

    protected final void borrowAndReset() {
        for (int reset = 0; reset < RESETS; reset++) {
            stats.weakRecord(VALUE);
            counted += stats.snapshotThenReset().getCount() - 1;
        }
        resetsAreOver = true;
    }

    protected final void audit(I_Result result) {
        result.r1 = Long.signum(counted + stats.snapshot().getCount() - recorded);
    }

    @JCStressTest
    @State
    public static class PrivateView extends RecordsAgainstResets {
        public PrivateView() {
            super(MergePolicy.manual());
        }

        @Actor
        public void recorder() {
            recordInOneView();
        }

        @Actor
        public void resetter() {
            reset();
        }

        @Arbiter
        public void afterwards(I_Result result) {
            audit(result);
        }
    }

    /** Both threads borrow, so they also add shared views during the reads. */
    @JCStressTest
    @State
    public static class SharedViews extends RecordsAgainstResets {
        public SharedViews() {
            super(MergePolicy.shared());
        }

        @Actor
        public void borrower() {
            borrow();
        }

        @Actor
        public void resettingBorrower() {
            borrowAndReset();
        }

        @Arbiter
        public void afterwards(I_Result result) {
            audit(result);
        }
    }

    @JCStressTest
    @State
    public static class PrivateViewMergedByCount extends RecordsAgainstResets {
        public PrivateViewMergedByCount() {
            super(MergePolicy.every(3));
        }

        @Actor
        public void recorder() {
            recordInOneView();
        }

        @Actor
        public void resetter() {
            reset();
        }

        @Arbiter
        public void afterwards(I_Result result) {
            audit(result);
        }
    }

    @JCStressTest
    @State
    public static class SharedViewsMergedByCount extends RecordsAgainstResets {
        public SharedViewsMergedByCount() {
            super(MergePolicy.every(3).withSharedViews());
        }

        @Actor
        public void borrower() {
            borrow();
        }

        @Actor
        public void resettingBorrower() {
            borrowAndReset();
        }

        @Arbiter
        public void afterwards(I_Result result) {
            audit(result);
        }
    }

    /** Views are registered during the reads. Every other one is closed, and the rest are left to the reads. */
    @JCStressTest
    @State
    public static class ViewsComeAndGo extends RecordsAgainstResets {
        public ViewsComeAndGo() {
            super(MergePolicy.manual());
        }

        @Actor
        public void recorder() {
            recordInNewViews();
        }

        @Actor
        public void resetter() {
            reset();
        }

        @Arbiter
        public void afterwards(I_Result result) {
            audit(result);
        }
    }
}
