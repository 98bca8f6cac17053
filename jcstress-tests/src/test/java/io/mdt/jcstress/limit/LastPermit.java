package io.mdt.jcstress.limit;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.types.limit.Permits;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZJ_Result;

/** The outcome is whether each thread got a permit, then how many are left. The permit lies in a stock. */
@Description("Two threads try for the last permit.")
@Outcome(
        id = {"true, false, 0", "false, true, 0"},
        expect = ACCEPTABLE,
        desc = "Exactly one thread got it.")
@Outcome(expect = FORBIDDEN, desc = "It was handed out twice, or refused to both.")
public class LastPermit {
    protected final Permits permits = Permits.create(0);

    protected LastPermit() {
        permits.release();
    }

    @JCStressTest
    @State
    public static class OfPermits extends LastPermit {
        @Actor
        public void first(ZZJ_Result result) {
            result.r1 = permits.tryAcquire();
        }

        @Actor
        public void second(ZZJ_Result result) {
            result.r2 = permits.tryAcquire();
        }

        @Arbiter
        public void afterwards(ZZJ_Result result) {
            result.r3 = permits.available();
        }
    }
}
