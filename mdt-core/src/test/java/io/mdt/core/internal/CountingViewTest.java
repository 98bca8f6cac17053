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

/** The updates of a counter, which have no guard, and in which an increment is its own count. */
class CountingViewTest {
    private final AtomicInteger merges = new AtomicInteger();
    private final Tally tally = new Tally(MergePolicy.every(4));
    private final Tally.View view = tally.newView().runInMerges(merges::incrementAndGet);

    @Test
    void ownerAndMergersSeeTheSumOfAdditionsAndIncrements() {
        view.addToSum(10);
        view.addOneToSum();
        view.addToSum(-3);

        assertThat(view.sum()).isEqualTo(8);
        assertThat(view.publishedSum()).isEqualTo(8);
        assertThat(view.sumAtLastAdd).isEqualTo(8);
        assertThat(view.count()).isEqualTo(3);
        assertThat(view.unmergedUpdates()).isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"iiii", "aaaa", "aaai", "iiia", "aiai"})
    void additionsAndIncrementsCountAlikeTowardAMerge(String updates) {
        for (int round = 0; round < 3; round++) {
            for (int index = 0; index < updates.length(); index++) {
                assertThat(merges).hasValue(round);
                if (updates.charAt(index) == 'i') {
                    view.addOneToSum();
                } else {
                    view.addToSum(5);
                }
            }
            assertThat(view.hasPending()).isFalse();
        }
    }

    @Test
    void aClosedViewRefusesAnUpdateAndKeepsNoTraceOfIt() {
        view.addToSum(10);
        view.addOneToSum();
        view.close();

        assertThatIllegalStateException().isThrownBy(() -> view.addToSum(3)).withMessageContaining("closed");
        assertThatIllegalStateException().isThrownBy(view::addOneToSum).withMessageContaining("closed");

        assertThat(view.sum()).isEqualTo(11);
        assertThat(view.hasPending()).isFalse();
    }

    @Test
    void anotherThreadsViewIsRefusedWhileAssertionsAreOn() {
        Tally.View foreign = Task.start(tally::local).join();

        assertThatThrownBy(foreign::addOneToSum).isInstanceOf(AssertionError.class);
        assertThatThrownBy(() -> foreign.addToSum(2)).isInstanceOf(AssertionError.class);
    }

    @Test
    void aMergeByCountGivesNoNotice() {
        IntStream.range(0, 4).forEach(update -> view.addOneToSum());

        assertThat(merges).hasValue(1);
        assertThat(tally.notices).hasValue(0);
    }

    @Test
    void aNoticeThatFailsIsLoggedAndGivenAgainByTheNextUpdate() {
        Error failure = new OutOfMemoryError("no thread");
        tally.noticing = Tally.throwing(failure);
        view.requestNotice();
        try (LoggedFailures logs = new LoggedFailures()) {
            view.addOneToSum();
            assertThat(logs.timesLogged(failure)).isEqualTo(1);
        }
        tally.noticing = () -> {};

        view.addOneToSum();
        view.addOneToSum();

        assertThat(tally.notices).hasValue(1);
        assertThat(view.sum()).isEqualTo(3);
    }
}
