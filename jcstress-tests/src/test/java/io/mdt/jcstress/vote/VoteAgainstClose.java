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
import org.openjdk.jcstress.infra.results.JJJ_Result;

/** The outcome is the number of votes accepted, the closing result, then the result after the race. */
@JCStressTest
@State
@Description("A thread votes weakly and then strongly while another closes the vote.")
@Outcome(id = "0, 0, 0", expect = ACCEPTABLE, desc = "Both votes came too late.")
@Outcome(id = "1, 1, 1", expect = ACCEPTABLE, desc = "The weak vote was in time.")
@Outcome(id = "2, 2, 2", expect = ACCEPTABLE, desc = "Both votes were in time.")
@Outcome(expect = FORBIDDEN, desc = "An accepted vote was not counted, a refused one was, or the result changed.")
public class VoteAgainstClose {
    private static final String CANDIDATE = "Ada";

    private final EVote<String> vote = EVote.create(List.of(CANDIDATE));

    @Actor
    public void voter(JJJ_Result result) {
        result.r1 = vote.weakVote(CANDIDATE) ? 1 : 0;
        result.r1 += vote.strongVote(CANDIDATE) ? 1 : 0;
    }

    @Actor
    public void closer(JJJ_Result result) {
        result.r2 = vote.closeVoting().get(CANDIDATE);
    }

    @Arbiter
    public void afterwards(JJJ_Result result) {
        result.r3 = vote.results().get(CANDIDATE);
    }
}
