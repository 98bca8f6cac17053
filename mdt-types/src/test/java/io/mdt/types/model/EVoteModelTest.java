package io.mdt.types.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.types.vote.EVote;
import io.mdt.types.vote.EVote.Phase;
import io.vavr.collection.Vector;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class EVoteModelTest {
    /** Neither in natural order nor in that of their hash codes. */
    private static final List<String> CANDIDATES = List.of("oak", "ash", "yew", "elm");

    @Property(seed = Scenario.SEED, tries = 200)
    void followsTheModelThroughAllPhases(@ForAll Random random) {
        new VoteScenario(random).run(150);
    }

    /** A state is the votes of each candidate, in the candidates' order. */
    private static final class VoteScenario extends Scenario<Vector<Long>, EVote.View<String>> {
        private final EVote<String> election = EVote.create(CANDIDATES, policy);
        private Phase phase = Phase.WEAK;

        VoteScenario(Random random) {
            super(random, 8, Vector.fill(CANDIDATES.size(), 0L));
        }

        @Override
        EVote.View<String> newView() {
            return election.newView();
        }

        @Override
        void mergeAll() {
            election.mergeAll();
        }

        @Override
        void defineOperations() {
            define(10, "weakVote", actor -> cast(actor.view::weakVote, actor.expected::weakUpdate));
            define(3, "strongVote", actor -> cast(actor.view::strongVote, model::strongUpdate));
            define(
                    8,
                    "vote",
                    actor -> cast(
                            actor.view::vote, phase == Phase.WEAK ? actor.expected::weakUpdate : model::strongUpdate));
            define(1, "maybeSwitchToStrong", actor -> sometimes(this::switchToStrong));
            define(1, "maybeCloseVoting", actor -> sometimes(this::closeVoting));
        }

        /** A phase never returns, so most of a run must pass before it ends. */
        private void sometimes(Runnable endPhase) {
            if (random.nextInt(4) == 0) {
                endPhase.run();
            }
        }

        private void cast(Predicate<String> vote, Consumer<UnaryOperator<Vector<Long>>> expectedUpdate) {
            int index = random.nextInt(CANDIDATES.size());
            boolean accepted = vote.test(CANDIDATES.get(index));
            assertThat(accepted).as("accepted in phase %s", phase).isEqualTo(phase != Phase.CLOSED);
            if (accepted) {
                expectedUpdate.accept(votes -> votes.update(index, votes.get(index) + 1));
            }
        }

        private void switchToStrong() {
            election.switchToStrong();
            model.mergeAll();
            if (phase == Phase.WEAK) {
                phase = Phase.STRONG;
            }
        }

        private void closeVoting() {
            expectResults("closeVoting", election.closeVoting(), model.exact());
            phase = Phase.CLOSED;
        }

        @Override
        void checkReads(Actor actor) {
            expectResults("weakResults", actor.view.weakResults(), actor.expected.weak());
            expectResults("strongResults", actor.view.strongResults(), actor.expected.strong());
            assertThat(election.phase()).isEqualTo(phase);
        }

        @Override
        void checkExactReads() {
            expectResults("results", election.results(), model.exact());
        }

        private static void expectResults(String read, Map<String, Long> results, Vector<Long> votes) {
            assertThat(List.copyOf(results.keySet())).as(read).isEqualTo(CANDIDATES);
            assertThat(List.copyOf(results.values())).as(read).isEqualTo(votes.asJava());
        }
    }
}
