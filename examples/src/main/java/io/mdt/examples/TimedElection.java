package io.mdt.examples;

import io.mdt.core.MergePolicy;
import io.mdt.types.vote.EVote;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/** Threads vote until a timer closes the election. The result holds every accepted vote, and no other. */
public final class TimedElection {
    private static final List<String> CANDIDATES = List.of("Ada", "Barbara", "Grace");
    private static final int VOTERS = 4;

    private TimedElection() {}

    public static void main(String[] args) {
        // Votes are weak, and cheap, at first. Near the close they are strong, so each is visible at once.
        EVote<String> election = EVote.builder(CANDIDATES)
                .policy(MergePolicy.every(1024))
                .strongAfter(Duration.ofMillis(400))
                .closeAfter(Duration.ofMillis(500))
                .build();

        long accepted = IntStream.range(0, VOTERS)
                .parallel()
                .mapToLong(voter -> voteUntilClosed(election))
                .sum();

        System.out.println(accepted + " votes accepted");
        election.results().forEach((candidate, votes) -> System.out.println(candidate + ": " + votes));
    }

    private static long voteUntilClosed(EVote<String> election) {
        long accepted = 0;
        while (election.vote(randomCandidate())) {
            accepted++;
        }
        return accepted;
    }

    private static String randomCandidate() {
        return CANDIDATES.get(ThreadLocalRandom.current().nextInt(CANDIDATES.size()));
    }
}
