package io.mdt.jcstress.queue;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.types.queue.HybridQueue;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZJ_Result;

/** The outcome is whether each thread's enqueue was accepted, then the size. */
@Description("Two threads try for the last slot of a bounded queue.")
@Outcome(
        id = {"true, false, 3", "false, true, 3"},
        expect = ACCEPTABLE,
        desc = "Exactly one thread got it.")
@Outcome(expect = FORBIDDEN, desc = "The capacity was passed, or an element that fitted was refused.")
public class LastSlot {
    final HybridQueue<String> queue = HybridQueue.bounded(3);

    @JCStressTest
    @State
    public static class Unreserved extends LastSlot {
        public Unreserved() {
            queue.strongEnqueue("a");
            queue.strongEnqueue("b");
        }

        @Actor
        public void first(ZZJ_Result result) {
            result.r1 = queue.weakEnqueue("x");
        }

        @Actor
        public void second(ZZJ_Result result) {
            result.r2 = queue.weakEnqueue("y");
        }

        @Arbiter
        public void afterwards(ZZJ_Result result) {
            result.r3 = queue.size();
        }
    }

    /** The view's first enqueue reserves two slots, so the rival has to take the last one back. */
    @JCStressTest
    @State
    public static class Reserved extends LastSlot {
        private final HybridQueue.View<String> view = queue.newView();

        public Reserved() {
            view.weakEnqueue("a");
            queue.strongEnqueue("b");
        }

        @Actor
        public void owner(ZZJ_Result result) {
            result.r1 = view.weakEnqueue("x");
        }

        @Actor
        public void rival(ZZJ_Result result) {
            result.r2 = queue.strongEnqueue("y");
        }

        @Arbiter
        public void afterwards(ZZJ_Result result) {
            result.r3 = queue.size();
        }
    }
}
