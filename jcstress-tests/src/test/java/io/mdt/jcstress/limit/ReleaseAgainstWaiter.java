package io.mdt.jcstress.limit;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.jcstress.support.Waiter;
import io.mdt.types.limit.Permits;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/** The outcome is what the waiter reads of a plain field, then how many permits are left. A lost wake-up is a time-out. */
@Description("A thread waits for two permits while another releases them one by one.")
@Outcome(id = "42, 0", expect = ACCEPTABLE, desc = "The waiter got both, and saw what came before the last.")
@Outcome(expect = FORBIDDEN, desc = "A permit was lost or doubled, or the release did not happen before the acquire.")
public class ReleaseAgainstWaiter {
    final Permits permits = Permits.create(0);
    private long message;

    final void acquire(JJ_Result result) {
        try {
            permits.acquire(2);
        } catch (InterruptedException interrupted) {
            throw new AssertionError(interrupted);
        }
        result.r1 = message;
    }

    final void release() {
        permits.release();
        message = 42;
        permits.release();
    }

    @JCStressTest
    @State
    public static class WhileParking extends ReleaseAgainstWaiter {

        @Actor
        public void waiter(JJ_Result result) {
            acquire(result);
        }

        @Actor
        public void releaser() {
            release();
        }

        @Arbiter
        public void afterwards(JJ_Result result) {
            result.r2 = permits.available();
        }
    }

    @JCStressTest
    @State
    public static class OnceParked extends ReleaseAgainstWaiter {
        private final Waiter waiter = new Waiter();

        @Actor
        public void waiter(JJ_Result result) {
            waiter.register();
            acquire(result);
        }

        @Actor
        public void releaser() {
            waiter.awaitParked();
            release();
        }

        @Arbiter
        public void afterwards(JJ_Result result) {
            result.r2 = permits.available();
        }
    }
}
