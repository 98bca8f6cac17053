package io.mdt.types.vote;

import io.mdt.core.internal.AbstractView;
import io.mdt.types.vote.EVote.Phase;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The local view of a vote: a running total for each candidate, as in a counter's view. It votes in the guard, so that
 * a vote knows whether it was in time, and a foreign merge takes a prefix of the votes across all candidates.
 */
final class VoteView<C> extends AbstractView implements EVote.View<C> {
    /** Unused slots at each end of {@link #cast}: a cache line. */
    private static final int PADDING = 8;

    private final VoteGlobal<C> global;

    /** All votes ever cast through this view. The owner writes in the guard; mergers exclude the owner to read. */
    private final long[] cast;
    /** The part of those votes that is in the global view. Guarded by the merge lock. */
    private final long[] merged;
    /** The weak results less the votes cast. Only the owner touches it. */
    private final long[] base;

    VoteView(VoteGlobal<C> global, @Nullable Thread thread) {
        super(global, thread);
        int candidates = global.candidates.count();
        this.global = global;
        this.cast = new long[PADDING + candidates + PADDING];
        this.merged = new long[candidates];
        this.base = new long[candidates];
    }

    @Override
    public boolean vote(C candidate) {
        int index = global.candidates.indexOf(candidate);
        checkOpen();
        return global.castBefore(Phase.STRONG, this, index) || global.voteStrongly(index);
    }

    @Override
    public boolean weakVote(C candidate) {
        int index = global.candidates.indexOf(candidate);
        checkOpen();
        return global.castBefore(Phase.CLOSED, this, index);
    }

    @Override
    public boolean strongVote(C candidate) {
        checkOpen();
        return global.voteStrongly(global.candidates.indexOf(candidate));
    }

    @Override
    public Map<C, Long> weakResults() {
        pullIfStale();
        long[] votes = new long[base.length];
        Arrays.setAll(votes, candidate -> base[candidate] + cast[PADDING + candidate]);
        return global.candidates.results(votes);
    }

    @Override
    public Map<C, Long> strongResults() {
        checkThread();
        return global.results(this);
    }

    /** The step of a weak vote. */
    boolean cast(Phase tooLate, int candidate) {
        Phase phase = global.phase();
        if (phase == tooLate || phase == Phase.CLOSED) {
            return false;
        }
        countUpdate();
        cast[PADDING + candidate]++;
        return true;
    }

    /** Adds this view's pending votes to a tally. For the owner, with the merge lock held. */
    void addPendingTo(long[] votes) {
        for (int candidate = 0; candidate < votes.length; candidate++) {
            votes[candidate] += cast[PADDING + candidate] - merged[candidate];
        }
    }

    @Override
    protected void publishPending() {
        global.runExcluding(this, () -> {
            for (int candidate = 0; candidate < merged.length; candidate++) {
                global.tally[candidate] += cast[PADDING + candidate] - merged[candidate];
                merged[candidate] = cast[PADDING + candidate];
            }
        });
    }

    @Override
    protected void takeSnapshot() {
        for (int candidate = 0; candidate < base.length; candidate++) {
            base[candidate] = global.tally[candidate] - merged[candidate];
        }
    }
}
