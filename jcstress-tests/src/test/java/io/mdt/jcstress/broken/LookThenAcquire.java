package io.mdt.jcstress.broken;

import io.mdt.jcstress.limit.LastPermit;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZJ_Result;

/** A limit that answers from a look at what is available, which the other thread has had too. */
@JCStressTest
@State
public class LookThenAcquire extends LastPermit {
    private final Meeting bothHaveLooked = new Meeting();

    @Actor
    public void first(ZZJ_Result result) {
        result.r1 = lookThenAcquire();
    }

    @Actor
    public void second(ZZJ_Result result) {
        result.r2 = lookThenAcquire();
    }

    @Arbiter
    public void afterwards(ZZJ_Result result) {
        result.r3 = permits.available();
    }

    private boolean lookThenAcquire() {
        boolean there = permits.available() > 0;
        bothHaveLooked.attend();
        return permits.tryAcquire() || there;
    }
}
