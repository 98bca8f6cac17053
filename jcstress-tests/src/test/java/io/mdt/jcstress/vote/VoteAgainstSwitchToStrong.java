package io.mdt.jcstress.vote;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.mdt.types.vote.EVote;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.ZZJ_Result;

/** The outcome is whether the vote was accepted, whether it is left pending, then the result. */
@JCStressTest
@State
@Description("A thread votes by the phase while another switches to the strong phase.")
@Outcome(id = "true, false, 1", expect = ACCEPTABLE, desc = "The switch merged the vote, or made it strong.")
@Outcome(expect = FORBIDDEN, desc = "The vote was refused, left pending, lost or counted twice.")
public class VoteAgainstSwitchToStrong {
    private static final String CANDIDATE = "Ada";

    private final EVote<String> vote = EVote.create(List.of(CANDIDATE));
    private final EVote.View<String> view = vote.newView();

    @Actor
    public void voter(ZZJ_Result result) {
        result.r1 = view.vote(CANDIDATE);
    }

    @Actor
    public void switcher() {
        vote.switchToStrong();
    }

    @Arbiter
    public void afterwards(ZZJ_Result result) {
        long merged = vote.strongResults().get(CANDIDATE);
        result.r2 = view.strongResults().get(CANDIDATE) != merged;
        result.r3 = vote.results().get(CANDIDATE);
    }
}
