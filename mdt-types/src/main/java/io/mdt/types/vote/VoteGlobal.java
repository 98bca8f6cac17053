package io.mdt.types.vote;

import static io.mdt.core.internal.Step.NOTHING;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.GlobalView;
import io.mdt.types.vote.EVote.Phase;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The global view of a vote.
 *
 * <p>A change of phase writes the phase and then merges every view, all under the merge lock. A weak vote reads the
 * phase in its view's guard. So either the vote leaves the guard before that merge and is counted by it, or it enters
 * after and sees the new phase.
 */
final class VoteGlobal<C> extends GlobalView<VoteView<C>> {
    final Candidates<C> candidates;

    /** Guarded by the merge lock. */
    final long[] tally;

    /** Only moves forward. Written under the merge lock, and read without it. */
    private volatile Phase phase = Phase.WEAK;

    VoteGlobal(Candidates<C> candidates, MergePolicy policy) {
        super(policy);
        this.candidates = candidates;
        this.tally = new long[candidates.count()];
    }

    Phase phase() {
        return phase;
    }

    /** Performs a weak vote in a view, or in a shared one if that is null, unless it has reached the given phase. */
    boolean castBefore(Phase tooLate, @Nullable VoteView<C> view, int candidate) {
        return update(view, (own, phase, unused, index) -> own.cast(phase, (int) index), tooLate, NOTHING, candidate);
    }

    boolean voteStrongly(int candidate) {
        return callLocked(() -> {
            if (phase == Phase.CLOSED) {
                return false;
            }
            tally[candidate]++;
            return true;
        });
    }

    /** Moves on to {@code next} unless the vote is past it, and merges every view. */
    void advanceTo(Phase next) {
        runLocked(() -> {
            if (next.compareTo(phase) > 0) {
                phase = next;
            }
            mergeAllLocked();
        });
    }

    /** Returns the results in the global view, with the pending votes of {@code view} if there is one. */
    Map<C, Long> results(@Nullable VoteView<C> view) {
        return candidates.results(callLocked(() -> {
            long[] votes = tally.clone();
            if (view != null) {
                view.addPendingTo(votes);
            }
            return votes;
        }));
    }

    @Override
    protected VoteView<C> createView(@Nullable Thread thread) {
        return new VoteView<>(this, thread);
    }
}
