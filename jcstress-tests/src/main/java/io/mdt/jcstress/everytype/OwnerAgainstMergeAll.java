package io.mdt.jcstress.everytype;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/** The outcome is what an exact read finds during the race, then what one finds after it. */
@Description("A view's owner updates and merges while another thread's exact read merges the same view.")
@Outcome(id = "0, 2", expect = ACCEPTABLE, desc = "The racing read came before both updates.")
@Outcome(id = "1, 2", expect = ACCEPTABLE, desc = "The racing read came between the updates.")
@Outcome(id = "2, 2", expect = ACCEPTABLE, desc = "The racing read came after both updates.")
@Outcome(expect = FORBIDDEN, desc = "An update was lost or applied twice.")
public abstract class OwnerAgainstMergeAll {
    private final Subject subject;

    OwnerAgainstMergeAll(Subject subject) {
        this.subject = subject;
    }

    void owner() {
        subject.weakUpdate().accept(1);
        subject.object().merge();
        subject.weakUpdate().accept(2);
    }

    void reader(JJ_Result result) {
        result.r1 = subject.exactRead().getAsLong();
    }

    void afterwards(JJ_Result result) {
        result.r2 = subject.exactRead().getAsLong();
    }

    @JCStressTest
    @State
    public static class OnPCounter extends OwnerAgainstMergeAll {
        public OnPCounter() {
            super(Subject.pCounter());
        }

        @Actor
        @Override
        public void owner() {
            super.owner();
        }

        @Actor
        @Override
        public void reader(JJ_Result result) {
            super.reader(result);
        }

        @Arbiter
        @Override
        public void afterwards(JJ_Result result) {
            super.afterwards(result);
        }
    }

    @JCStressTest
    @State
    public static class OnPNCounter extends OwnerAgainstMergeAll {
        public OnPNCounter() {
            super(Subject.pnCounter());
        }

        @Actor
        @Override
        public void owner() {
            super.owner();
        }

        @Actor
        @Override
        public void reader(JJ_Result result) {
            super.reader(result);
        }

        @Arbiter
        @Override
        public void afterwards(JJ_Result result) {
            super.afterwards(result);
        }
    }

    @JCStressTest
    @State
    public static class OnBoundedCounter extends OwnerAgainstMergeAll {
        public OnBoundedCounter() {
            super(Subject.boundedCounter());
        }

        @Actor
        @Override
        public void owner() {
            super.owner();
        }

        @Actor
        @Override
        public void reader(JJ_Result result) {
            super.reader(result);
        }

        @Arbiter
        @Override
        public void afterwards(JJ_Result result) {
            super.afterwards(result);
        }
    }

    @JCStressTest
    @State
    public static class OnAddOnlyBag extends OwnerAgainstMergeAll {
        public OnAddOnlyBag() {
            super(Subject.addOnlyBag());
        }

        @Actor
        @Override
        public void owner() {
            super.owner();
        }

        @Actor
        @Override
        public void reader(JJ_Result result) {
            super.reader(result);
        }

        @Arbiter
        @Override
        public void afterwards(JJ_Result result) {
            super.afterwards(result);
        }
    }

    @JCStressTest
    @State
    public static class OnOrSet extends OwnerAgainstMergeAll {
        public OnOrSet() {
            super(Subject.orSet());
        }

        @Actor
        @Override
        public void owner() {
            super.owner();
        }

        @Actor
        @Override
        public void reader(JJ_Result result) {
            super.reader(result);
        }

        @Arbiter
        @Override
        public void afterwards(JJ_Result result) {
            super.afterwards(result);
        }
    }

    @JCStressTest
    @State
    public static class OnHybridQueue extends OwnerAgainstMergeAll {
        public OnHybridQueue() {
            super(Subject.hybridQueue());
        }

        @Actor
        @Override
        public void owner() {
            super.owner();
        }

        @Actor
        @Override
        public void reader(JJ_Result result) {
            super.reader(result);
        }

        @Arbiter
        @Override
        public void afterwards(JJ_Result result) {
            super.afterwards(result);
        }
    }

    @JCStressTest
    @State
    public static class OnEVote extends OwnerAgainstMergeAll {
        public OnEVote() {
            super(Subject.eVote());
        }

        @Actor
        @Override
        public void owner() {
            super.owner();
        }

        @Actor
        @Override
        public void reader(JJ_Result result) {
            super.reader(result);
        }

        @Arbiter
        @Override
        public void afterwards(JJ_Result result) {
            super.afterwards(result);
        }
    }
}
