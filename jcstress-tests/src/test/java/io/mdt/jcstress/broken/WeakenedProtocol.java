package io.mdt.jcstress.broken;

import io.mdt.core.MergePolicy;
import io.mdt.jcstress.counter.RefundAgainstSnapshot;
import io.mdt.jcstress.value.RecordsAgainstResets;
import io.mdt.testing.Weakening;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;
import org.openjdk.jcstress.infra.results.Z_Result;

/** Real races on the real types, each with one {@link Weakening}. jcstress gives every test a JVM of its own. */
public final class WeakenedProtocol {
    private WeakenedProtocol() {}

    /** The twin of {@link RefundAgainstSnapshot.PrivateViews}. */
    @JCStressTest
    @State
    public static class ReaderMergesBothParities extends RefundAgainstSnapshot {
        static {
            Weakening.READER_MERGES_BOTH_PARITIES.install();
        }

        @Actor
        public void updater() {
            sellAndRefundPrivately();
        }

        @Actor
        public void reader(Z_Result result) {
            takeSnapshots(result);
        }
    }

    /** The twin of {@link RecordsAgainstResets.PrivateView}. */
    @JCStressTest
    @State
    public static class ReaderDoesNotWait extends RecordsAgainstResets {
        static {
            Weakening.READER_DOES_NOT_WAIT.install();
        }

        public ReaderDoesNotWait() {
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

    /** The twin of {@link RecordsAgainstResets.PrivateView}. */
    @JCStressTest
    @State
    public static class OwnerEntersWithoutAFence extends RecordsAgainstResets {
        static {
            Weakening.ENTRY_WITHOUT_COMPARE_AND_SET.install();
        }

        public OwnerEntersWithoutAFence() {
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

    /** The twin of {@link RecordsAgainstResets.SharedViews}. */
    @JCStressTest
    @State
    public static class BorrowerEntersWithoutCompareAndSet extends RecordsAgainstResets {
        static {
            Weakening.ENTRY_WITHOUT_COMPARE_AND_SET.install();
        }

        public BorrowerEntersWithoutCompareAndSet() {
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

    /** The twin of {@link RecordsAgainstResets.SharedViews}. */
    @JCStressTest
    @State
    public static class BorrowerLeavesBeforeItsStep extends RecordsAgainstResets {
        static {
            Weakening.EXIT_BEFORE_THE_STEP.install();
        }

        public BorrowerLeavesBeforeItsStep() {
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
}
