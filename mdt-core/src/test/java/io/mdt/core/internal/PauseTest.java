package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import org.junit.jupiter.api.Test;

class PauseTest {
    private final Tally tally = new Tally();
    private final Tally.View view = tally.newView();

    @Test
    void aCountersOwnerPausesAfterItsUpdateUntilTheMergerIsDone() {
        tally.lock();
        tally.pauseOwners();
        tally.requestNotices();
        Task<Boolean> owner = Task.run(view::addOneToSum).awaitParked();
        assertThat(view.publishedSum()).isEqualTo(1);

        tally.resumeOwners();
        tally.unlock();

        assertThat(owner.join()).isTrue();
    }

    @Test
    void aMergeDuringAPauseDoesNotEndIt() {
        tally.lock();
        tally.pauseOwners();

        tally.mergeAllLocked();

        assertThat(view.isExcluded()).isTrue();
    }

    @Test
    void aResumedOwnerDoesNotWaitForTheLock() {
        tally.lock();
        tally.pauseOwners();
        tally.resumeOwners();

        assertThat(Task.run(view::obeyPause).join()).isTrue();
    }

    @Test
    void aMergerThatUpdatesThePausedViewIsRefused() {
        tally.lock();
        tally.pauseOwners();

        assertThatIllegalStateException().isThrownBy(view::obeyPause).withMessageContaining("called back");
    }

    @Test
    void anOwnerThatHasWaitedForTheMergerDoesNotKeepTheLock() {
        tally.awaitMerger();

        assertThat(Task.start(tally::tryLock).join()).isTrue();
    }

    @Test
    void aMergerThatWaitsForTheOwnerKeepsItsInterrupt() {
        view.enterGuard();
        Task<Boolean> merger = Task.start(() -> {
            Thread.currentThread().interrupt();
            view.excludeOwner();
            return Thread.interrupted();
        });
        Task.await(() -> view.isExcluded() && !merger.thread().isInterrupted());

        view.leaveGuard();

        assertThat(merger.join()).isTrue();
    }
}
