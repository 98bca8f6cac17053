package io.mdt.runtime.ordered;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** The outcome is the head that the thief read, then the position of the request that it saw there, or -1. */
@JCStressTest
@State
@Description("A thief looks at the first request while its slot in the ring is used again.")
@Outcome(
        id = {"0, 0", "1, 1", "2, 2"},
        expect = ACCEPTABLE,
        desc = "It saw the request at that head.")
@Outcome(
        id = {"0, -1", "1, -1", "2, -1"},
        expect = ACCEPTABLE,
        desc = "The queue was empty, or the head had moved on.")
@Outcome(expect = FORBIDDEN, desc = "It saw another request, or one that was not fully published.")
public class PeekAgainstReusedSlot {
    private final RequestQueue queue = new RequestQueue(1);

    public PeekAgainstReusedSlot() {
        queue.add(requestAt(0));
    }

    @Actor
    public void ownerAndSubmitter() {
        for (int head = 0; head < 2; head++) {
            if (queue.tryTake(head) && queue.hasRoom()) {
                queue.add(requestAt(head + 1));
            }
        }
    }

    @Actor
    public void thief(II_Result result) {
        long head = queue.head();
        Request<?> request = queue.peek(head);
        result.r1 = (int) head;
        result.r2 = request == null ? -1 : request.meeting[0];
    }

    /** The request carries its position in place of a worker's number. */
    private static Request<?> requestAt(int position) {
        return Request.fence(new int[] {position});
    }
}
