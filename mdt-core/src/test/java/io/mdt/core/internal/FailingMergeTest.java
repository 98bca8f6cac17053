package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.core.MergePolicy;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FailingMergeTest {
    private final Tally tally = new Tally();
    private final Throwable failure = new IOException("checked, as other JVM languages may throw");
    private final Runnable fail = Tally.throwing(failure);

    @AutoClose
    private final LoggedFailures logs = new LoggedFailures();

    @Test
    void mergeAndClosePassTheFailureOnAndLeaveTheViewOpen() {
        Tally.View view = tally.pendingView(fail);

        assertThatThrownBy(view::merge).isSameAs(failure);
        assertThatThrownBy(view::close).isSameAs(failure);
        assertThat(view.hasPending()).isTrue();

        view.runInMerges(() -> {}).increment().close();
        assertThat(tally.merged()).isEqualTo(2);
    }

    @Test
    void mergeAllThrowsEveryFailureAfterMergingTheOtherViews() {
        Throwable another = new AssertionError();
        tally.pendingView(fail);
        tally.pendingView(fail);
        tally.pendingView(Tally.throwing(another));
        tally.newView().increment();

        assertThatThrownBy(tally::mergeAll).isSameAs(failure);

        assertThat(failure.getSuppressed()).containsExactly(another);
        assertThat(tally.merged()).isEqualTo(1);
        assertThat(tally.openViews()).isEqualTo(4);
    }

    @Test
    void aMergeByCountLogsItsFailureAndTriesAgainAnIntervalLater() {
        Tally counted = new Tally(MergePolicy.every(2));
        Tally.View view = counted.pendingView(fail).increment().increment();
        assertThat(logs.timesLogged(failure)).isEqualTo(1);

        view.runInMerges(() -> {}).increment();

        assertThat(counted.merged()).isEqualTo(4);
    }

    @Test
    void aDeadThreadsFailingBatchIsThrownOnceAndALaterSweepDropsItsView() {
        tally.leaveDeadView(fail);

        assertThatThrownBy(tally::mergeAll).isSameAs(failure);
        assertThat(tally.openViews()).isEqualTo(1);
        tally.mergeAll();

        assertThat(tally.openViews()).isZero();
        assertThat(logs.timesLogged(failure)).isZero();
    }

    @Test
    void anArrivalLogsADeadThreadsFailingBatchOnce() {
        tally.leaveDeadView(fail);

        for (int arrival = 0; arrival < 50; arrival++) {
            tally.newView().increment().close();
        }

        assertThat(logs.timesLogged(failure)).isEqualTo(1);
        assertThat(tally.merged()).isEqualTo(50);
    }

    @ParameterizedTest
    @ValueSource(classes = {OutOfMemoryError.class, StackOverflowError.class})
    void aDeadThreadsBatchOutlivesALackOfHeapOrStack(Class<? extends Error> lack) throws ReflectiveOperationException {
        Tally.View view =
                tally.leaveDeadView(Tally.throwing(lack.getConstructor().newInstance()));
        assertThatThrownBy(tally::mergeAll).isInstanceOf(lack);

        view.runInMerges(() -> {});
        tally.mergeAll();

        assertThat(tally.merged()).isEqualTo(1);
    }

    @Test
    void aLoggerThatThrowsDoesNotMakeAnAcceptedUpdateLookRefused() {
        logs.afterEach(Tally.throwing(new IllegalStateException("the log is full")));
        Tally counted = new Tally(MergePolicy.every(1));

        Tally.View view = counted.pendingView(fail);

        assertThat(logs.timesLogged(failure)).isEqualTo(1);
        view.runInMerges(() -> {}).merge();
        assertThat(counted.merged()).isEqualTo(1);
    }

    @Test
    void droppingDeadViewsThrowsTheirFailureAndMergesNoLiveOne() {
        tally.leaveDeadView(fail);
        tally.newView().increment();

        assertThat(tally.callLocked(tally::sweepDeadViews)).isSameAs(failure);
        assertThat(tally.callLocked(tally::sweepDeadViews)).isNull();

        assertThat(tally.openViews()).isEqualTo(1);
        assertThat(tally.merged()).isZero();
    }

    @Test
    void userCodeThatCallsBackIsRefused() {
        Tally.View view = tally.newView().increment();

        for (Runnable callBack : List.<Runnable>of(
                tally::mergeAll,
                tally::newView,
                tally::local,
                view::pull,
                view::merge,
                view::close,
                tally::checkLockNotHeld)) {
            view.runInMerges(callBack);
            assertThatIllegalStateException().isThrownBy(view::merge).withMessageContaining("called back");
        }

        assertThat(tally.merged()).isZero();
        assertThat(tally.openViews()).isEqualTo(1);
    }
}
