package io.mdt.runtime.keyed;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.concurrent.RejectedExecutionException;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.III_Result;

/** The outcome is how often the task was rejected, how often it ran, then how often it was handed back. */
public class SubmitAgainstShutdown {
    final ActorAsWorker worker = new ActorAsWorker();
    final KeyedExecutor executor = worker.newExecutor();

    final void submit(III_Result result) {
        try {
            executor.execute("key", () -> result.r2++);
        } catch (RejectedExecutionException rejected) {
            result.r1++;
        }
    }

    @JCStressTest
    @State
    @Description("A task is submitted while the executor is shut down and its worker ends.")
    @Outcome(
            id = {"1, 0, 0", "0, 1, 0"},
            expect = ACCEPTABLE,
            desc = "The task was rejected, or it ran.")
    @Outcome(expect = FORBIDDEN, desc = "The task was lost, or both rejected and run.")
    public static class Orderly extends SubmitAgainstShutdown {
        @Actor
        public void submitter(III_Result result) {
            submit(result);
        }

        @Actor
        public void closer() {
            executor.shutdown();
            worker.work();
        }
    }

    @JCStressTest
    @State
    @Description("A task is submitted during shutdownNow(), before the worker has started.")
    @Outcome(
            id = {"1, 0, 0", "0, 0, 1"},
            expect = ACCEPTABLE,
            desc = "The task was rejected, or handed back.")
    @Outcome(expect = FORBIDDEN, desc = "The task was lost, or it ran after all.")
    public static class Now extends SubmitAgainstShutdown {
        @Actor
        public void submitter(III_Result result) {
            submit(result);
        }

        @Actor
        public void closer(III_Result result) {
            result.r3 = executor.shutdownNow().size();
            worker.work();
        }
    }
}
