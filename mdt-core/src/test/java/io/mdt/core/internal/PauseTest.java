package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class PauseTest {
    private final Tally tally = new Tally();
    private final Tally.View view = tally.newView();

    @Test
    void aReadIsRepeatedUntilNoUpdateFinishesDuringIt() {
        AtomicInteger reads = new AtomicInteger();
        tally.lock();

        int result = view.readWhilePaused(() -> {
            if (reads.incrementAndGet() < 3) {
                view.countUpdate();
            }
            return reads.get();
        });

        assertThat(result).isEqualTo(3);
    }

    @Test
    void anOwnerStaysPausedAfterTheReadUntilTheMergerIsDone() {
        tally.lock();
        view.readWhilePaused(view::publishedTotal);
        Task<Boolean> owner = Task.run(view::obeyPause).awaitParked();

        view.admitOwner();
        tally.unlock();

        assertThat(owner.join()).isTrue();
    }

    @Test
    void anAdmittedOwnerDoesNotWaitForTheLock() {
        tally.lock();
        view.readWhilePaused(view::publishedTotal);
        view.admitOwner();

        assertThat(Task.run(view::obeyPause).join()).isTrue();
    }

    @Test
    void aMergerThatUpdatesThePausedViewIsRefused() {
        tally.lock();
        view.readWhilePaused(view::publishedTotal);

        assertThatIllegalStateException().isThrownBy(view::obeyPause).withMessageContaining("called back");
    }
}
