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
        increment().runInMerges(Tally.throwing(failure));
        Stall borrower = Stall.in(tally::incrementShared);
        increment().runInMerges(Tally.throwing(second));
        borrower.end();

        assertThatThrownBy(tally::merge).isSameAs(failure).hasSuppressedException(second);
    }

    @Test
    void aMergeOfTheObjectLeavesPrivateViewsAlone() {
        tally.local().increment();
        tally.newView().increment();
        increment();

        tally.merge();

        assertThat(tally.merged()).isEqualTo(1);
    }

    @Test
    void aViewThatHasDiscardedItsBadUpdatesServesLaterOnes() {
        increment().runInMerges(Tally.throwing(failure));
        assertThatThrownBy(tally::merge).isSameAs(failure);

        Tally.View view = increment();
        tally.merge();

        assertThat(tally.merged()).isEqualTo(1);
        assertThat(view.unmergedUpdates()).isZero();
    }

    @Test
    void onlySharedViewsAndThoseOfDeadThreadsAreOwnerless() {
        assertThat(increment().isOwnerless()).isTrue();
        assertThat(tally.leaveDeadView(() -> {}).isOwnerless()).isTrue();
        assertThat(tally.local().isOwnerless()).isFalse();
        assertThat(Task.start(tally::newView).join().isOwnerless()).isFalse();
    }

    private List<Long> mergedAfterEachOf(int updates) {
        return Stream.generate(this::increment)
                .limit(updates)
                .map(view -> tally.merged())
                .toList();
    }

    private Tally.View increment() {
        return tally.incrementShared();
    }
}
