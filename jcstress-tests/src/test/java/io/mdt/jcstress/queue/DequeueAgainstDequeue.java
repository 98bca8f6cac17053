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

/** The outcome is what each consumer gets, then what is left. */
@JCStressTest
@State
@Description("Two consumers dequeue from one merge of two elements.")
@Outcome(
        id = {"a, b, null", "b, a, null"},
        expect = ACCEPTABLE,
        desc = "Each consumer got one element.")
@Outcome(expect = FORBIDDEN, desc = "An element was handed out twice, or a consumer missed one.")
public class DequeueAgainstDequeue {
    private final HybridQueue<String> queue = HybridQueue.create();

    public DequeueAgainstDequeue() {
        try (HybridQueue.View<String> view = queue.newView()) {
            view.weakEnqueue("a");
            view.weakEnqueue("b");
        }
    }

    @Actor
    public void first(LLL_Result result) {
        result.r1 = queue.strongDequeue();
    }

    @Actor
    public void second(LLL_Result result) {
        result.r2 = queue.strongDequeue();
    }

    @Arbiter
    public void afterwards(LLL_Result result) {
        result.r3 = queue.strongDequeue();
    }
}
