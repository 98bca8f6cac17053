package io.mdt.types.vote;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.mdt.core.LocalView;
import io.mdt.core.MergePolicy;
import io.mdt.core.Mergeable;
import io.mdt.core.internal.WeakTimer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An electronic vote: a tally for a fixed list of candidates, in place of a map of {@code AtomicLong}s that must stop
 * counting at one instant. It has three {@linkplain Phase phases}, and does not identify voters.
 *
 * <pre>{@code
 * EVote<String> poll = EVote.create(List.of("tabs", "spaces"));
 * boolean counted = poll.vote("tabs");
 * Map<String, Long> results = poll.closeVoting();
 * }</pre>
 *
 * <p>Every vote that returned true is in what {@link #closeVoting()} returns, every other vote returned false, and the
 * result never changes again. Results are immutable maps in the candidates' order. Candidates are matched by
 * {@code equals}, and a vote for an unknown one throws {@link IllegalArgumentException}.
 *
 * <p>A weak vote waits only while a merge reads its view. Strong operations take the merge lock.
 *
 * @param <C> the type of the candidates
 * @see <a href="{@docRoot}/io.mdt.types/module-summary.html">What weak, strong and exact mean</a>
 */
public final class EVote<C> implements Mergeable<EVote.View<C>> {
    /**
     * Changes the phases of timed votes. It is not the policies' timer, where a backlog of other objects' merges could
     * keep a vote open.
     */
    private static final WeakTimer TIMER = new WeakTimer("mdt-vote-timer");

    private final VoteGlobal<C> global;

    private EVote(VoteGlobal<C> global) {
        this.global = global;
    }

    /**
     * Returns a new vote that merges only when asked to.
     *
     * @throws IllegalArgumentException if there are no candidates, or one is repeated
     */
    public static <C> EVote<C> create(List<C> candidates) {
        return builder(candidates).build();
    }

    /**
     * Returns a new vote that merges by {@code policy}.
     *
     * @throws IllegalArgumentException if there are no candidates, or one is repeated
     */
    public static <C> EVote<C> create(List<C> candidates, MergePolicy policy) {
        return builder(candidates).policy(policy).build();
    }

    /**
     * Returns a builder of votes that change phase by a timer.
     *
     * @throws IllegalArgumentException if there are no candidates, or one is repeated
     */
    public static <C> Builder<C> builder(List<C> candidates) {
        return new Builder<>(new Candidates<>(candidates));
    }

    /** Votes weakly in the first phase and strongly in the second. Returns false if voting has closed. */
    public boolean vote(C candidate) {
        int index = global.candidates.indexOf(candidate);
        return (phase() == Phase.WEAK && global.castBefore(Phase.STRONG, global.viewForUpdates(), index))
                || global.voteStrongly(index);
    }

    /** Votes in the calling thread's view. Returns false if voting has closed. */
    public boolean weakVote(C candidate) {
        int index = global.candidates.indexOf(candidate);
        return global.castBefore(Phase.CLOSED, global.viewForUpdates(), index);
    }

    /** Votes in the global view. Returns false if voting has closed. */
    public boolean strongVote(C candidate) {
        return global.voteStrongly(global.candidates.indexOf(candidate));
    }

    /** Returns the calling thread's snapshot plus its pending votes. */
    public Map<C, Long> weakResults() {
        return global.hasSharedViews() ? strongResults() : global.local().weakResults();
    }

    /** Returns the global view plus the calling thread's pending votes. */
    public Map<C, Long> strongResults() {
        return global.results(global.viewForStrongReads());
    }

    /** Returns the exact results: the global view after {@link #mergeAll()}. */
    public Map<C, Long> results() {
        global.mergeAll();
        return global.results(null);
    }

    /** Ends the weak phase, if it has not ended, and merges every view. */
    public void switchToStrong() {
        global.advanceTo(Phase.STRONG);
    }

    /** Ends the voting, if it has not ended, and returns the final results. */
    public Map<C, Long> closeVoting() {
        global.advanceTo(Phase.CLOSED);
        return global.results(null);
    }

    /** Returns the current phase. Wait-free. */
    public Phase phase() {
        return global.phase();
    }

    @Override
    public View<C> local() {
        return global.local();
    }

    @Override
    public View<C> newView() {
        return global.newView();
    }

    @Override
    public boolean hasSharedViews() {
        return global.hasSharedViews();
    }

    @Override
    public void merge() {
        global.merge();
    }

    @Override
    public void mergeAll() {
        global.mergeAll();
    }

    /** Describes the vote, and merges nothing. */
    @Override
    public String toString() {
        return "EVote[candidates=" + global.candidates.count() + ", phase=" + phase() + "]";
    }

    /** The phases of a vote, in the only order in which it moves through them. */
    public enum Phase {
        /** {@link EVote#vote} is weak. */
        WEAK,
        /** {@link EVote#vote} is strong, so strong results follow it at once. */
        STRONG,
        /** All votes are refused. */
        CLOSED
    }

    /**
     * A local view of an {@link EVote}.
     *
     * @param <C> the type of the candidates
     */
    public sealed interface View<C> extends LocalView permits VoteView {
        /** Votes weakly in the first phase and strongly in the second. Returns false if voting has closed. */
        boolean vote(C candidate);

        /** Votes in this view. Returns false if voting has closed. */
        boolean weakVote(C candidate);

        /** Votes in the global view. Returns false if voting has closed. */
        boolean strongVote(C candidate);

        /** Returns this view's snapshot plus its pending votes. */
        Map<C, Long> weakResults();

        /** Returns the global view plus this view's pending votes. */
        Map<C, Long> strongResults();
    }

    /**
     * Builds votes that change phase by a timer: never early, and late only by scheduling delay. Delays count from
     * {@link #build()}. One timer serves all timed votes and holds them weakly. Its daemon threads end when none waits.
     *
     * @param <C> the type of the candidates
     */
    public static final class Builder<C> {
        private final Candidates<C> candidates;
        private MergePolicy policy = MergePolicy.manual();
        private @Nullable Duration strongAfter;
        private @Nullable Duration closeAfter;

        private Builder(Candidates<C> candidates) {
            this.candidates = candidates;
        }

        /** Sets the merge policy, which is {@link MergePolicy#manual()} by default. */
        public Builder<C> policy(MergePolicy policy) {
            this.policy = requireNonNull(policy, "policy");
            return this;
        }

        /** Has {@link EVote#switchToStrong()} called after {@code duration}, which must not be negative. */
        public Builder<C> strongAfter(Duration duration) {
            this.strongAfter = requireDelay(duration, "strongAfter");
            return this;
        }

        /** Has {@link EVote#closeVoting()} called after {@code duration}, which must not be negative. */
        public Builder<C> closeAfter(Duration duration) {
            this.closeAfter = requireDelay(duration, "closeAfter");
            return this;
        }

        /** Returns a new vote, and starts its clock. */
        public EVote<C> build() {
            VoteGlobal<C> global = new VoteGlobal<>(candidates, policy);
            schedule(global, strongAfter, Phase.STRONG);
            schedule(global, closeAfter, Phase.CLOSED);
            return new EVote<>(global);
        }

        private static Duration requireDelay(Duration duration, String name) {
            requireNonNull(duration, name + " duration");
            if (duration.isNegative()) {
                throw new IllegalArgumentException(name + " duration must not be negative: " + duration);
            }
            return duration;
        }

        private static void schedule(VoteGlobal<?> global, @Nullable Duration delay, Phase phase) {
            if (delay != null) {
                TIMER.schedule(global, NANOSECONDS.convert(delay), due -> {
                    due.advanceTo(phase);
                    return WeakTimer.STOP;
                });
            }
        }
    }
}
