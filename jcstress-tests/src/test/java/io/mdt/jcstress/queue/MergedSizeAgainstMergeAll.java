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

/** The outcome is the merged size that a producer reads, what it dequeues after its own merge, then the size. */
@JCStressTest
@State
@Description("A producer reads the global view while another thread merges the producer's view.")
@Outcome(id = "0, a, 0", expect = ACCEPTABLE, desc = "The element was still pending.")
@Outcome(id = "1, a, 0", expect = ACCEPTABLE, desc = "The foreign merge had published the element.")
@Outcome(expect = FORBIDDEN, desc = "The element was lost or counted twice.")
public class MergedSizeAgainstMergeAll {
    private final HybridQueue<String> queue = HybridQueue.create();

    @Actor
    public void owner(LLL_Result result) {
        queue.weakEnqueue("a");
        result.r1 = queue.mergedSize();
        result.r2 = queue.mergeAndDequeue();
    }

    @Actor
    public void merger() {
        queue.mergeAll();
    }

    @Arbiter
    public void afterwards(LLL_Result result) {
        result.r3 = queue.size();
    }
}
