package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.core.MergePolicy;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SharedViewsMergeTest {
    private final Tally tally = new Tally(MergePolicy.every(3).withSharedViews());
    private final RuntimeException failure = new IllegalStateException("planned");

    @AutoClose
    private final LoggedFailures logs = new LoggedFailures();

    @Test
    void onlyABorrowedViewIsShared() {
        assertThat(increment().isShared()).isTrue();
        assertThat(tally.newView().isShared()).isFalse();
    }

    @Test
    void everyNthUpdateMergesWithoutActingAsTheOwner() {
        increment().preparation = Tally.throwing(failure);

        assertThat(mergedAfterEachOf(6)).containsExactly(0L, 3L, 3L, 3L, 6L, 6L);
        assertThat(logs.timesLogged(failure)).isZero();
    }

    @Test
    void aMergeStartsTheCountAgain() {
        increment();
        increment();

        tally.merge();

        assertThat(mergedAfterEachOf(3)).containsExactly(2L, 2L, 5L);
    }

    @Test
    void aMergeByCountThatFailsIsLoggedAndReleasesTheLock() {
        increment().runInMerges(Tally.throwing(failure));

        assertThat(mergedAfterEachOf(2)).containsOnly(0L);

        assertThat(logs.timesLogged(failure)).isEqualTo(1);
        assertThat(tally.openViews()).isEqualTo(1);
    }

    @Test
    void aMergeVisitsEveryViewAndThrowsAllFailures() {
        RuntimeException second = new IllegalArgumentException("planned too");
        Tally.View held = tally.borrow().runInMerges(Tally.throwing(failure));
        Task.start(this::increment).join().runInMerges(Tally.throwing(second));
        held.incrementAndLeaveGuard(() -> {});

        assertThatThrownBy(tally::merge).isSameAs(failure).hasSuppressedException(second);
    }

    @Test
    void anErrorThatEndsASalvageIsThrownWithWhatWasLeftOutSoFar() {
        Error error = new StackOverflowError();
        increment().runInMerges(Tally.throwing(failure)).salvaging = Tally.throwing(error);

        assertThatThrownBy(tally::merge).isSameAs(error).hasSuppressedException(failure);
    }

    @Test
    void anErrorOfTheJvmIsNoReasonToSalvage() {
        Error error = new StackOverflowError();
        increment().runInMerges(Tally.throwing(error)).salvaging = Tally.throwing(failure);

        assertThatThrownBy(tally::merge).isSameAs(error).hasNoSuppressedExceptions();
    }

    @Test
    void theUpdatesOfAViewWithAnOwnerAreNeverSalvaged() {
        tally.pendingView(Tally.throwing(failure)).salvaging = Tally.throwing(new AssertionError("salvaged"));

        assertThatThrownBy(tally::mergeAll).isSameAs(failure);
    }

    private List<Long> mergedAfterEachOf(int updates) {
        return Stream.generate(this::increment)
                .limit(updates)
                .map(view -> tally.merged())
                .toList();
    }

    private Tally.View increment() {
        return tally.borrow().incrementAndLeaveGuard(() -> {});
    }
}
