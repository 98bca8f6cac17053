package io.mdt.runtime.keyed;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.concurrent.CompletableFuture;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/**
 * A key passes from one thread to another. Each of its tasks appends its number to a plain field, so an overlap or a
 * stale read loses an entry. A lost wake-up makes the test time out.
 */
@Outcome(id = "12", expect = ACCEPTABLE, desc = "The second task saw the first.")
@Outcome(expect = FORBIDDEN, desc = "The tasks overlapped, were out of order, or did not run once each.")
public class HandOver {
    /** Both are at home with the first of two workers. */
    private static final int KEY = 0;

    private static final int OTHER_KEY = 2;

    final ActorAsWorker workers = new ActorAsWorker();
    final KeyedExecutor executor;
    String log = "";

    HandOver(Balancing balancing) {
        executor = workers.newExecutor(2, balancing);
    }

    final void submit(int number) {
        executor.execute(KEY, () -> log += number);
    }

    /** Another key makes the owner let go between the two tasks. */
    final void submitBothAndShutDown() {
        submit(1);
        submit(2);
        executor.execute(OTHER_KEY, () -> {});
        executor.shutdown();
    }

    @JCStressTest
    @State
    @Description("A lane's owner and a thief go for a key with two tasks.")
    public static class StealAgainstOwner extends HandOver {

        public StealAgainstOwner() {
            super(Balancing.RECEIVER_INITIATED);
            submitBothAndShutDown();
        }

        @Actor
        public void owner() {
            workers.work(0);
        }

        @Actor
        public void thief() {
            workers.work(1);
        }

        @Arbiter
        public void afterwards(L_Result result) {
            result.r1 = log;
        }
    }

    @JCStressTest
    @State
    @Description("A worker sends a key to another, which is going to sleep.")
    public static class SendAgainstSleep extends HandOver {

        public SendAgainstSleep() {
            super(Balancing.SENDER_INITIATED);
            submitBothAndShutDown();
        }

        @Actor
        public void sender() {
            workers.work(0);
        }

        @Actor
        public void receiver() {
            workers.work(1);
        }

        @Arbiter
        public void afterwards(L_Result result) {
            result.r1 = log;
        }
    }

    @JCStressTest
    @State
    @Description(
            "A thief runs a key's only task and goes to sleep, while the key gets another and its owner never comes.")
    public static class SubmitAgainstKeyGoingIdle extends HandOver {

        public SubmitAgainstKeyGoingIdle() {
            super(Balancing.RECEIVER_INITIATED);
            submit(1);
        }

        @Actor
        public void thief() {
            workers.work(1);
        }

        @Actor
        public void submitter() {
            executor.execute(KEY, () -> {
                log += 2;
                executor.shutdown();
            });
        }

        @Arbiter
        public void afterwards(L_Result result) {
            result.r1 = log;
        }
    }

    @JCStressTest
    @State
    @Description("A stage completes while the worker that started it suspends its key.")
    public static class StageAgainstSuspension extends HandOver {
        private final CompletableFuture<String> stage = new CompletableFuture<>();
        private volatile boolean supplied;

        public StageAgainstSuspension() {
            super(Balancing.PINNED);
            Object unused = executor.callAsync(KEY, () -> {
                supplied = true;
                return stage;
            });
            submit(2);
            executor.shutdown();
        }

        @Actor
        public void worker() {
            workers.work(0);
        }

        @Actor
        public void completer() {
            while (!supplied) {
                Thread.onSpinWait();
            }
            log += 1;
            stage.complete("done");
        }

        @Arbiter
        public void afterwards(L_Result result) {
            result.r1 = log;
        }
    }
}
