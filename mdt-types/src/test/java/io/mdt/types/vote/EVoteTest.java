package io.mdt.types.vote;

import static io.mdt.types.testing.Refusals.assertRefusesNull;
import static io.mdt.types.testing.Refusals.assertRefusesValue;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.mdt.core.MergePolicy;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.Race;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

class EVoteTest {
    private static final List<String> CANDIDATES = List.of("yes", "no", "abstain");
    private static final Duration SOON = Duration.ofMillis(30);

    private final EVote<String> election = EVote.create(CANDIDATES);

    @Test
    void badCandidatesAndDelaysAreRefused() {
        assertRefusesNull("candidates", () -> EVote.create(null));
        assertRefusesNull("candidate", () -> EVote.create(Arrays.asList("yes", null)));
        assertRefusesValue("candidates", () -> EVote.create(List.of()));
        assertRefusesValue("candidate", () -> EVote.create(List.of("yes", "yes")));
        assertRefusesNull("policy", () -> EVote.builder(CANDIDATES).policy(null));
        assertRefusesNull(
                "strongAfter duration", () -> EVote.builder(CANDIDATES).strongAfter(null));
        assertRefusesNull("closeAfter duration", () -> EVote.builder(CANDIDATES).closeAfter(null));
        assertRefusesValue(
                "strongAfter duration", () -> EVote.builder(CANDIDATES).strongAfter(SOON.negated()));
        assertRefusesValue(
                "closeAfter duration", () -> EVote.builder(CANDIDATES).closeAfter(SOON.negated()));
    }

    @Test
    void aVoteForNoCandidateIsRefusedAndChangesNothing() {
        for (Predicate<String> vote : everyWayToVote()) {
            assertRefusesNull("candidate", () -> vote.test(null));
            assertRefusesValue("candidate", () -> vote.test("maybe"));
        }

        assertThat(election.local().hasPending()).isFalse();
        assertThat(election.results().values()).containsOnly(0L);
    }

    @Test
    void resultsKeepTheCandidatesOrderAndNeverChange() {
        List<String> candidates = new ArrayList<>(CANDIDATES);
        EVote<String> vote = EVote.create(candidates);
        candidates.clear();
        vote.weakVote("no");
        List<Map<String, Long>> results = List.of(vote.weakResults(), vote.strongResults(), vote.results());
        vote.weakVote("yes");
        vote.strongVote("yes");

        for (Map<String, Long> result : results) {
            assertThat(result)
                    .containsExactly(entry("yes", 0L), entry("no", 1L), entry("abstain", 0L))
                    .isUnmodifiable();
        }
        assertThat(vote.closeVoting())
                .containsExactly(entry("yes", 2L), entry("no", 1L), entry("abstain", 0L))
                .isUnmodifiable();
    }

    @Test
    void voteIsWeakUntilTheSwitchWhichMergesEveryView() {
        EVote.View<String> view = election.newView();
        view.vote("yes");
        assertThat(election.phase()).isEqualTo(EVote.Phase.WEAK);
        assertThat(election.strongResults()).containsEntry("yes", 0L);

        election.switchToStrong();
        assertThat(election.phase()).isEqualTo(EVote.Phase.STRONG);
        assertThat(election.strongResults()).containsEntry("yes", 1L);

        view.vote("yes");
        election.vote("yes");
        view.weakVote("no");
        assertThat(election.newView().weakResults()).containsEntry("yes", 3L).containsEntry("no", 0L);
        assertThat(election.closeVoting()).containsEntry("no", 1L);
    }

    @Test
    void afterTheCloseEveryVoteReturnsFalseAndNothingChanges() {
        assertThat(everyWayToVote()).allMatch(vote -> vote.test("yes"));
        Map<String, Long> result = election.closeVoting();

        election.switchToStrong();
        assertThat(everyWayToVote()).noneMatch(vote -> vote.test("no"));
        assertThat(election.newView().weakVote("no")).isFalse();
        election.merge();

        assertThat(election.phase()).isEqualTo(EVote.Phase.CLOSED);
        assertThat(result).containsEntry("yes", 6L).containsEntry("no", 0L);
        assertThat(List.of(election.closeVoting(), election.results(), election.weakResults()))
                .containsOnly(result);
    }

    @Test
    void theResultHoldsExactlyTheVotesThatReturnedTrue() {
        for (int round = 0; round < 20; round++) {
            EVote<String> vote = EVote.create(CANDIDATES, MergePolicy.every(100));
            List<Predicate<String>> ways = List.of(vote::vote, vote::weakVote, vote::strongVote);
            AtomicLong accepted = new AtomicLong();
            CompletableFuture<Map<String, Long>> result = new CompletableFuture<>();
            Runnable officer = () -> {
                if (accepted.get() > 2000) {
                    vote.switchToStrong();
                    result.complete(vote.closeVoting());
                }
            };

            Race.against(officer, thread -> {
                while (ways.get(thread % ways.size()).test("yes")) {
                    accepted.incrementAndGet();
                }
            });

            assertThat(result.join()).containsEntry("yes", accepted.get()).isEqualTo(vote.results());
        }
    }

    @Test
    void theTimerSwitchesToStrongAndNeverEarly() {
        EVote.Builder<String> builder =
                EVote.builder(CANDIDATES).strongAfter(SOON).closeAfter(ChronoUnit.FOREVER.getDuration());

        assertThat(timeToReach(EVote.Phase.STRONG, builder)).isGreaterThanOrEqualTo(SOON);
    }

    @Test
    void theTimerClosesAndNeverEarly() {
        EVote.Builder<String> builder =
                EVote.builder(CANDIDATES).strongAfter(SOON).closeAfter(SOON.multipliedBy(2));

        assertThat(timeToReach(EVote.Phase.CLOSED, builder)).isGreaterThanOrEqualTo(SOON.multipliedBy(2));
    }

    @Test
    void aTimedCloseKeepsEveryVoteThatReturnedTrue() {
        EVote<String> vote = EVote.builder(CANDIDATES).closeAfter(SOON).build();
        long accepted = 0;
        while (vote.weakVote("yes")) {
            accepted++;
        }

        assertThat(vote.closeVoting()).containsEntry("yes", accepted);
    }

    @Test
    void theBuildersPolicyApplies() {
        EVote<String> vote =
                EVote.builder(CANDIDATES).policy(MergePolicy.every(1)).build();

        vote.weakVote("yes");

        assertThat(vote.newView().weakResults()).containsEntry("yes", 1L);
    }

    @Test
    void aDroppedVoteIsCollectedBeforeItsTimerIsDue() {
        List<Object> candidates = new ArrayList<>(List.of(new Object()));
        Reference<Object> candidate = new WeakReference<>(candidates.get(0));
        EVote.builder(candidates).closeAfter(Duration.ofDays(1)).build().weakVote(candidates.get(0));

        candidates.clear();

        Await.collected(candidate);
    }

    private List<Predicate<String>> everyWayToVote() {
        EVote.View<String> view = election.local();
        return List.of(
                election::vote, election::weakVote, election::strongVote, view::vote, view::weakVote, view::strongVote);
    }

    private static Duration timeToReach(EVote.Phase phase, EVote.Builder<String> builder) {
        long start = System.nanoTime();
        EVote<String> vote = builder.build();
        Await.until(() -> vote.phase() == phase);
        return Duration.ofNanos(System.nanoTime() - start);
    }
}
