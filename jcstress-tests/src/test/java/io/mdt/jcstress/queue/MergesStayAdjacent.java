package io.mdt.jcstress.queue;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.types.queue.HybridQueue;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** The outcome is the elements in the order in which they come out. */
@JCStressTest
@State
@Description("Two producers each merge two elements.")
@Outcome(
        id = {"abxy", "xyab"},
        expect = ACCEPTABLE,
        desc = "Each merge's elements are adjacent and in order.")
@Outcome(expect = FORBIDDEN, desc = "The merges were interleaved, reordered or cut short.")
public class MergesStayAdjacent {
    private final HybridQueue<String> queue = HybridQueue.create();

    @Actor
    public void first() {
        queue.weakEnqueue("a");
        queue.weakEnqueue("b");
        queue.merge();
    }

    @Actor
    public void second() {
        queue.weakEnqueue("x");
        queue.weakEnqueue("y");
        queue.merge();
    }

    @Arbiter
    public void afterwards(L_Result result) {
        List<String> elements = new ArrayList<>();
        queue.strongDrainTo(elements, Integer.MAX_VALUE);
        result.r1 = String.join("", elements);
    }
}
