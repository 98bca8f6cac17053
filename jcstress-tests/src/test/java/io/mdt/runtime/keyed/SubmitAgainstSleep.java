package io.mdt.runtime.keyed;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** The outcome is what the task reads. It also ends the worker, so a wake-up that is lost makes the test time out. */
@JCStressTest
@State
@Description("A task is submitted while the worker, which has run out of tasks, goes to sleep.")
@Outcome(id = "1", expect = ACCEPTABLE, desc = "The task ran, and saw what its submitter wrote.")
@Outcome(expect = FORBIDDEN, desc = "The task did not run, or missed its submitter's write.")
public class SubmitAgainstSleep {
    /** A worker spins for some microseconds before it parks. The submissions are spread over that time and beyond. */
    private static final long LONGEST_DELAY_NANOS = MICROSECONDS.toNanos(8);

    private final ActorAsWorker worker = new ActorAsWorker();
    private final KeyedExecutor executor = worker.newExecutor();

    /** Written by the worker's first task. */
    private volatile boolean workerHasStarted;
    /** Nothing orders it but the submission. */
    private int message;

    public SubmitAgainstSleep() {
        executor.execute("key", () -> workerHasStarted = true);
    }

    @Actor
    public void worker() {
        worker.work();
    }

    @Actor
    public void submitter(I_Result result) {
        while (!workerHasStarted) {
            Thread.onSpinWait();
        }
        long due = System.nanoTime() + ThreadLocalRandom.current().nextLong(LONGEST_DELAY_NANOS);
        while (System.nanoTime() - due < 0) {
            Thread.onSpinWait();
        }
        message = 1;
        executor.execute("key", () -> {
            result.r1 = message;
            executor.shutdown();
        });
    }
}
