package io.mdt.types.soak;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.types.vote.EVote;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Votes, while a voter may switch to strong voting or close the vote at any moment. */
final class VoteWorkload extends Workload<EVote<Integer>, EVote.View<Integer>> {
    private static final List<Integer> CANDIDATES =
            IntStream.range(0, 50).boxed().toList();
    private static final int STRONG_VOTES_PER_PHASE = 1_000;

    /** What a voter got from closing the vote, if one did. */
    private volatile Map<Integer, Long> earlyResults;

    VoteWorkload(MergePolicy policy) {
        super(EVote.create(CANDIDATES, policy));
    }

    @Override
    void updateWeakly(int number, RandomGenerator random) {
        vote(object::vote, random);
    }

    @Override
    void updateWeakly(EVote.View<Integer> view, int number, RandomGenerator random) {
        vote(view::weakVote, random);
    }

    @Override
    void updateStrongly(int number, RandomGenerator random) {
        vote(object::strongVote, random);
        switch (random.nextInt(STRONG_VOTES_PER_PHASE)) {
            case 0 -> object.switchToStrong();
            case 1 -> earlyResults = object.closeVoting();
            default -> {}
        }
    }

    @Override
    void readExactly() {
        ledger.checkCoveredBy(() ->
                object.results().values().stream().mapToLong(Long::longValue).sum());
    }

    @Override
    void takeStock() {
        Map<Integer, Long> results = object.closeVoting();
        if (earlyResults != null) {
            assertThat(results).isEqualTo(earlyResults);
        }
        results.forEach(ledger::found);
    }

    private void vote(IntPredicate operation, RandomGenerator random) {
        int candidate = random.nextInt(CANDIDATES.size());
        if (operation.test(candidate)) {
            ledger.accepted(candidate, 1);
        }
    }
}
