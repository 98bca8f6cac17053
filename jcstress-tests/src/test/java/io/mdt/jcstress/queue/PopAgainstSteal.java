package io.mdt.jcstress.queue;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.types.queue.WorkDeque;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

/** The outcome is what the owner pops, what the thief steals, then the size. */
@JCStressTest
@State
@Description("A view's owner and a thief go for the last element of a work deque.")
@Outcome(
        id = {"a, null, 0", "null, a, 0"},
        expect = ACCEPTABLE,
        desc = "Exactly one thread got it.")
@Outcome(expect = FORBIDDEN, desc = "The element was lost or handed out twice.")
public class PopAgainstSteal {
    private final WorkDeque<String> deque = WorkDeque.create();
    private final WorkDeque.View<String> view = deque.newView();

    public PopAgainstSteal() {
        view.push("a");
    }

    @Actor
    public void owner(LLL_Result result) {
        result.r1 = view.pop();
    }

    @Actor
    public void thief(LLL_Result result) {
        result.r2 = deque.steal();
    }

    @Arbiter
    public void afterwards(LLL_Result result) {
        result.r3 = deque.size();
    }
}
