package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.MergeLock.Wait;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/** What a type can rely on when it overrides or calls the life cycle's hooks. */
class HooksTest {
    private final Tally tally = new Tally();
    private final RuntimeException refusal = new IllegalStateException();

    @Test
    void anOwnerPreparesItsMergeBeforeItTakesTheLock() {
        Tally.View view = tally.newView().increment();
        view.preparation = () -> tally.newView().increment().close();

        view.merge();

        assertThat(view.weakValue()).isEqualTo(2);
    }

    @Test
    void aViewThatIsNotAdmittedIsNotRegistered() {
        tally.admission = Tally.throwing(refusal);

        assertThatThrownBy(tally::local).isSameAs(refusal);

        assertThat(tally.localIfPresent()).isNull();
        assertThat(tally.openViews()).isZero();
    }

    @Test
    void unmergedUpdatesAreCountedFromTheLastMergeOfEitherKind() {
        Tally.View view = tally.newView().increment().increment();
        view.pull();
        assertThat(view.unmergedUpdates()).isEqualTo(2);

        tally.mergeAll();
        assertThat(view.increment().unmergedUpdates()).isEqualTo(1);

        view.merge();
        assertThat(view.unmergedUpdates()).isZero();
    }

    @Test
    void aViewIsStaleFromATickUntilItsNextWeakRead() {
        Tally.View view = tally.newView();

        view.markStale();
        assertThat(view.increment().isStale()).isTrue();

        assertThat(view.weakValue()).isEqualTo(1);
        assertThat(view.isStale()).isFalse();
    }

    @Test
    void theObjectsOperationsUseTheCallersViewUnlessViewsAreShared() {
        assertThat(tally.viewForStrongReads()).isNull();
        assertThat(tally.viewForUpdates()).isSameAs(tally.local()).isSameAs(tally.viewForStrongReads());

        Tally shared = new Tally(MergePolicy.shared());
        shared.local().increment();
        assertThat(shared.viewForUpdates()).isNull();
        assertThat(shared.viewForStrongReads()).isNull();
    }

    @Test
    void mergingTheCallersPendingUpdatesCreatesNoViewAndMergesNoOther() {
        tally.newView().increment();
        tally.mergeCallersPending();
        assertThat(tally.localIfPresent()).isNull();

        tally.local().increment().increment();
        tally.mergeCallersPending();

        assertThat(tally.merged()).isEqualTo(2);
    }

    @Test
    void aCallerWithNothingPendingKeepsItsSnapshot() {
        Tally.View own = tally.local();
        tally.newView().increment().close();

        tally.mergeCallersPending();

        assertThat(own.weakValue()).isZero();
    }

    @Test
    void aSearchOfTheViewsEndsAtTheFirstMatch() {
        List<Tally.View> views = List.of(tally.newView(), tally.newView().increment(), tally.newView());
        List<Tally.View> visited = new ArrayList<>();

        assertThat(find(null, view -> visited.add(view) && view.hasPending())).isSameAs(views.get(1));

        assertThat(visited).isEqualTo(views.subList(0, 2));
        assertThat(find(null, Tally.View::isStale)).isNull();
    }

    @Test
    void aSearchFromAnyViewGoesRoundOnce() {
        List<Tally.View> views = List.of(tally.newView(), tally.newView(), tally.newView());
        List<Tally.View> visited = new ArrayList<>();

        assertThat(find(views.get(1), view -> !visited.add(view))).isNull();
        assertThat(visited).containsExactly(views.get(1), views.get(2), views.get(0));
    }

    @Test
    void aViewGivesNoticeOnceForEachRequestWithoutTheLockAndWithoutMerging() {
        Tally.View view = tally.newView().increment();
        tally.runLocked(tally::requestNotices);
        assertThat(tally.notices).hasValue(0);

        tally.runLocked(() -> Task.start(() -> view.increment().increment()).join());

        assertThat(tally.notices).hasValue(1);
        assertThat(tally.merged()).isZero();
    }

    @Test
    void aRequestForNoticeOutlivesAMergeAndMovesNoMergeByCount() {
        Tally counted = new Tally(MergePolicy.every(3));
        Tally.View view = counted.newView().increment();
        view.requestNotice();
        view.merge();

        view.increment().increment();
        assertThat(counted.notices).hasValue(1);
        assertThat(counted.merged()).isEqualTo(1);

        view.requestNotice();
        view.increment();
        assertThat(counted.notices).hasValue(2);
        assertThat(counted.merged()).isEqualTo(4);
    }

    @Test
    void tryingTheLockFailsOnlyWhileItIsBusy() {
        Stall merger = Stall.in(tally::runLocked);
        assertThat(tally.runLocked(Wait.BRIEFLY, () -> {})).isFalse();

        merger.end();
        assertThat(tally.runLocked(Wait.BRIEFLY, () -> {})).isTrue();
    }

    @Test
    void anInterruptEndsAnInterruptibleCallThatWaitsForTheLock() {
        Stall merger = Stall.in(tally::runLocked);
        Thread.currentThread().interrupt();

        assertThatThrownBy(() -> tally.callLockedInterruptibly(tally::merged)).isInstanceOf(InterruptedException.class);

        assertThat(Thread.interrupted()).isFalse();
        merger.end();
    }

    private Tally.View find(Tally.View start, Predicate<Tally.View> action) {
        return tally.callLocked(() -> tally.findView(start, action));
    }
}
