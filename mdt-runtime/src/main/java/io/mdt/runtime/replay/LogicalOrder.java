package io.mdt.runtime.replay;

import io.mdt.runtime.replay.Member.State;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The order of a deterministic schedule. The turn belongs to the member with the least logical time, and of several to
 * the one with the least number, whether or not it has asked yet. Members that wait with no deadline, or are in an
 * external call, are left out until they come back.
 */
final class LogicalOrder implements Order {
    @Override
    public @Nullable Member choose(List<Member> members) {
        Member earliest = null;
        for (Member member : members) {
            boolean counts =
                    member.state != State.WAITING && member.state != State.OUTSIDE && member.state != State.FINISHED;
            if (counts && (earliest == null || member.clock.time() < earliest.clock.time())) {
                earliest = member;
            }
        }
        return earliest != null && earliest.state == State.ASKING ? earliest : null;
    }

    @Override
    public boolean hasLogicalTime() {
        return true;
    }
}
