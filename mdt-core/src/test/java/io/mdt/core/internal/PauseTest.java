package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class PauseTest {
    private final Tally tally = new Tally();
    private final Tally.View view = tally.newView();

    @Test
    void aPausedOwnerWaitsForTheMergerAndDoesNotKeepTheLock() {
        Stall pause = Stall.in(tally::runPaused);
        Task<Tally.View> owner = Task.start(view::increment).awaitParked();
        assertThat(view.count()).isZero();

        pause.end();

        assertThat(owner.join().weakValue()).isEqualTo(1);
        assertThat(tally.lock.isHeld()).isFalse();
    }

    @Test
    void anOwnerWithoutAGuardFinishesItsUpdateAndCanSeeThePause() {
        Stall pause = Stall.in(tally::runPaused);

        view.incrementUnguarded();

        assertThat(view.count()).isEqualTo(1);
        assertThat(tally.paused).isTrue();
        pause.end();
        assertThat(tally.paused).isFalse();
    }

    @Test
    void aMergeOrASecondPauseDuringAPauseDoesNotEndIt() {
        tally.runPaused(() -> {
            tally.mergeAllLocked();
            tally.runPaused(() -> {});

            assertThat(tally.paused).isTrue();
        });
    }

    @Test
    void aPauseEndsWithItsActionEvenIfThatThrows() {
        RuntimeException failure = new ArithmeticException();

        assertThatThrownBy(() -> tally.runPaused(Tally.throwing(failure))).isSameAs(failure);

        assertThat(tally.paused).isFalse();
        assertThat(tally.lock.isHeld()).isFalse();
    }

    @Test
    void aResumedOwnerDoesNotWaitForTheLock() {
        tally.runLocked(() -> {
            tally.runPaused(() -> {});

            assertThat(Task.start(view::increment).join().weakValue()).isEqualTo(1);
        });
    }

    @Test
    void aMergerThatUpdatesThePausedViewIsRefused() {
        Runnable update = () -> tally.update(view, (guard, amount) -> true, 1L);

        assertThatIllegalStateException()
                .isThrownBy(() -> tally.runPaused(update))
                .withMessageContaining("called back");
    }

    @Test
    void aMergerPausesTheOtherOwnersOnlyWhileItWaitsForASlowOne() {
        Stall owner = Stall.in(view::increment);
        Task<Boolean> merger = Task.start(() -> tally.callLocked(() -> tally.callExcluding(view, () -> tally.paused)))
                .awaitParked();
        assertThat(tally.paused).isTrue();

        owner.end();

        assertThat(merger.join()).isFalse();
    }

    @Test
    void aMergerThatWaitsForTheOwnerKeepsItsInterrupt() {
        Stall owner = Stall.in(view::increment);
        Task<Boolean> merger = Task.start(() -> {
                    Thread.currentThread().interrupt();
                    tally.mergeAll();
                    return Thread.interrupted();
                })
                .awaitParked();

        owner.end();

        assertThat(merger.join()).isTrue();
    }
}
