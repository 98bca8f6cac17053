package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.core.MergePolicy;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Updates that only publish, as a counter's do, and take no guard. */
class UnguardedUpdateTest {
    private final AtomicInteger merges = new AtomicInteger();
    private final Tally tally = new Tally(MergePolicy.every(4));
    private final Tally.View view = tally.newView().runInMerges(merges::incrementAndGet);

    @Test
    void ownerAndMergersSeeTheSameCount() {
        IntStream.range(0, 3).forEach(update -> view.incrementUnguarded());

        assertThat(view.updates()).isEqualTo(3);
        assertThat(Task.start(view::count).join()).isEqualTo(3);
        assertThat(view.unmergedUpdates()).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"uuuu", "gggg", "gggu", "uuug", "gugu"})
    void guardedAndUnguardedUpdatesCountAlikeTowardAMerge(String updates) {
        for (int round = 0; round < 3; round++) {
            for (int index = 0; index < updates.length(); index++) {
                assertThat(merges).hasValue(round);
                if (updates.charAt(index) == 'u') {
                    view.incrementUnguarded();
                } else {
                    view.increment();
                }
            }
            assertThat(view.hasPending()).isFalse();
        }
    }

    @Test
    void aClosedViewRefusesAnUpdateAndKeepsNoTraceOfIt() {
        view.incrementUnguarded();
        view.close();

        assertThatIllegalStateException().isThrownBy(view::incrementUnguarded).withMessageContaining("closed");

        assertThat(view.count()).isEqualTo(1);
        assertThat(view.hasPending()).isFalse();
    }

    /** A counter's increment looks for a closed view only behind the limit. */
    @Test
    void everyCountReachesTheLimitOfAClosedViewForGood() {
        assertThat(view.reachesLimit(1)).isFalse();
        view.close();

        view.passLimit();

        assertThat(view.reachesLimit(1)).isTrue();
    }

    @Test
    void anotherThreadsViewIsRefusedWhileAssertionsAreOn() {
        Tally.View foreign = Task.start(tally::local).join();

        assertThatThrownBy(foreign::incrementUnguarded).isInstanceOf(AssertionError.class);
    }

    @Test
    void aMergeByCountGivesNoNotice() {
        IntStream.range(0, 4).forEach(update -> view.incrementUnguarded());

        assertThat(merges).hasValue(1);
        assertThat(tally.notices).hasValue(0);
    }

    @Test
    void aNoticeThatFailsIsLoggedAndGivenAgainByTheNextUpdate() {
        Error failure = new OutOfMemoryError("no thread");
        tally.noticing = Tally.throwing(failure);
        view.requestNotice();
        try (LoggedFailures logs = new LoggedFailures()) {
            view.incrementUnguarded();
            assertThat(logs.timesLogged(failure)).isEqualTo(1);
        }
        tally.noticing = () -> {};

        view.incrementUnguarded();
        view.incrementUnguarded();

        assertThat(tally.notices).hasValue(1);
        assertThat(view.weakValue()).isEqualTo(3);
    }
}
