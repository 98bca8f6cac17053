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
import org.openjdk.jcstress.infra.results.LLL_Result;

/**
 * The outcome is whether the second of four elements was removed, what two dequeues get, then what is left. The removal
 * finds that element in the middle, at the head or gone.
 */
@JCStressTest
@State
@Description("A thread removes an element through the BlockingQueue while a consumer dequeues.")
@Outcome(id = "true, ac, d", expect = ACCEPTABLE, desc = "The removal came first.")
@Outcome(id = "false, ab, cd", expect = ACCEPTABLE, desc = "The consumer came first.")
@Outcome(expect = FORBIDDEN, desc = "An element was lost, reordered, or both removed and dequeued.")
public class RemoveAgainstDequeue {
    private final HybridQueue<String> queue = HybridQueue.create();

    public RemoveAgainstDequeue() {
        try (HybridQueue.View<String> view = queue.newView()) {
            view.weakEnqueue("a");
            view.weakEnqueue("b");
            view.weakEnqueue("c");
            view.weakEnqueue("d");
        }
    }

    @Actor
    public void remover(LLL_Result result) {
        result.r1 = queue.asBlockingQueue().remove("b");
    }

    @Actor
    public void consumer(LLL_Result result) {
        result.r2 = queue.strongDequeue() + queue.strongDequeue();
    }

    @Arbiter
    public void afterwards(LLL_Result result) {
        result.r3 = String.join("", queue.asBlockingQueue());
    }
}
