package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.core.MergePolicy;
import io.mdt.testing.LookalikeThread;
import java.lang.ref.WeakReference;
import java.util.List;
import org.junit.jupiter.api.Test;

/** User code that calls back into its object would wait for a merger that waits for it, and so is refused. */
class ReentryTest {
    private final Tally tally = new Tally();
    private final Tally.View other = tally.newView();

    @Test
    void userCodeUnderTheLockIsRefused() {
        tally.checkNotInUserCode();

        tally.runLocked(this::assertCallsBackAreRefused);
    }

    @Test
    void userCodeInTheGuardOfTheThreadsOwnViewIsRefused() {
        tally.local().increment(this::assertCallsBackAreRefused);

        tally.mergeAll();
        assertThat(tally.merged()).isEqualTo(1);
    }

    @Test
    void userCodeInTheGuardOfWhicheverUntiedViewIsRefused() {
        Tally.View view = tally.newView();

        for (Tally.View used : List.of(view, other, view)) {
            used.increment(this::assertCallsBackAreRefused);
        }

        tally.mergeAll();
        assertThat(tally.merged()).isEqualTo(3);
    }

    @Test
    void userCodeOutsideTheGuardIsRefused() {
        for (Tally.View view : List.of(tally.local(), tally.newView())) {
            String result = view.runUserCode(() -> {
                assertCallsBackAreRefused();
                return "done";
            });

            assertThat(result).isEqualTo("done");
        }
    }

    @Test
    void aThreadWhoseUserCodeHasThrownIsNotRefused() {
        RuntimeException failure = new ArithmeticException();

        assertThatThrownBy(() -> other.runUserCode(() -> {
                    throw failure;
                }))
                .isSameAs(failure);

        other.increment().merge();
        assertThat(tally.merged()).isEqualTo(1);
    }

    @Test
    void userCodeMayUseAnotherObjectAndIsStillRefusedByItsOwn() {
        Tally second = new Tally();

        tally.newView().increment(() -> {
            second.newView().increment().close();
            assertCallsBackAreRefused();
        });

        assertThat(second.merged()).isEqualTo(1);
    }

    @Test
    void aThreadThatHasHandedAViewOnIsNotTakenForItsNewOwner() {
        other.increment();
        Stall newOwner = Stall.in(other::increment);

        tally.checkNotInUserCode();

        newOwner.end();
    }

    @Test
    void aThreadWithTheSameIdIsNotTakenForTheOneInUserCode() {
        Runnable lookalikeUpdates =
                () -> Task.start(LookalikeThread::new, () -> tally.local().increment())
                        .join();

        Task.start(LookalikeThread::new, () -> tally.local().increment(lookalikeUpdates))
                .join();

        tally.mergeAll();
        assertThat(tally.merged()).isEqualTo(2);
    }

    @Test
    void aBorrowerMayUpdateAPrivateViewButNotTakeTheLock() {
        Tally shared = new Tally(MergePolicy.shared());
        Tally.View view = shared.newView();

        shared.incrementShared(() -> {
            view.increment();
            assertThatIllegalStateException().isThrownBy(view::merge).withMessageContaining("called back");
        });

        shared.mergeAll();
        assertThat(shared.merged()).isEqualTo(2);
    }

    @Test
    void aThreadDoesNotKeepTheUntiedViewThatItUsedLast() {
        WeakReference<Tally.View> view =
                new WeakReference<>(new Tally().newView().increment());

        Task.await(() -> {
            System.gc();
            return view.refersTo(null);
        });
    }

    private void assertCallsBackAreRefused() {
        for (Runnable callBack : List.<Runnable>of(
                tally::checkNotInUserCode,
                tally::mergeAll,
                tally::newView,
                other::increment,
                other::pull,
                other::merge,
                other::close)) {
            assertThatIllegalStateException().isThrownBy(callBack::run).withMessageContaining("called back");
        }
        assertThatIllegalStateException().isThrownBy(() -> tally.callLockedInterruptibly(tally::merged));
    }
}
