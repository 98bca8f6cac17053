package io.mdt.runtime.keyed;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.runtime.internal.Sleeper;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/**
 * The outcome is whether the sleeper saw its condition, then whether the waker saw the sleeper. In place of parking,
 * the sleeper waits for the waker's return, so a lost wake-up is an outcome, and no stray permit can hide it.
 */
@JCStressTest
@State
@Description("A thread goes to sleep while another makes its condition true and wakes it.")
@Outcome(
        id = {"true, false", "false, true", "true, true"},
        expect = ACCEPTABLE,
        desc = "One saw the other.")
@Outcome(expect = FORBIDDEN, desc = "The wake-up was lost.")
public class SleepAgainstWake {
    private final Sleeper sleeper = new Sleeper();

    // The waker writes both.
    private volatile boolean ready;
    private volatile boolean wakerHasReturned;

    @Actor
    public void sleeper(ZZ_Result result) {
        sleeper.sleep(
                () -> {
                    result.r1 = ready;
                    while (!wakerHasReturned) {
                        Thread.onSpinWait();
                    }
                    return true;
                },
                Sleeper.FOREVER);
    }

    @Actor
    public void waker(ZZ_Result result) {
        ready = true;
        result.r2 = sleeper.wake();
        wakerHasReturned = true;
    }
}
