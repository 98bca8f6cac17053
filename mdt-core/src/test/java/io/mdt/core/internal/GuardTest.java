package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class GuardTest {
    private final Tally tally = new Tally();
    private final Tally.View view = tally.newView();

    @AutoClose
    private final Gate gate = new Gate();

    @Test
    void aMergerWaitsForAnOwnerInTheGuard() {
        Task<Tally.View> owner = Task.start(() -> view.increment(gate::pass));
        gate.awaitArrival();
        Task<Boolean> merger = Task.run(tally::mergeAll).awaitParked();

        gate.open();
        owner.join();
        merger.join();

        assertThat(tally.merged()).isEqualTo(1);
    }

    @Test
    void anOwnerThatHadToWaitIsInTheGuardAfterwards() {
        tally.lock();
        view.excludeOwner();
        Task<Tally.View> owner = Task.start(() -> view.increment(gate::pass)).awaitParked();
        view.admitOwner();
        tally.unlock();
        gate.awaitArrival();

        Task<Boolean> merger = Task.run(tally::mergeAll).awaitParked();
        gate.open();
        owner.join();
        merger.join();

        assertThat(tally.merged()).isEqualTo(1);
    }

    @Test
    void anExcludedOwnerWaitsForTheMerger() {
        tally.lock();
        view.excludeOwner();
        Task<Tally.View> owner = Task.start(view::increment).awaitParked();

        view.admitOwner();
        tally.unlock();

        assertThat(owner.join().weakValue()).isEqualTo(1);
    }

    @Test
    void anOwnerDoesNotWaitForAMergerThatIsBusyElsewhere() {
        tally.lock();

        assertThat(Task.start(view::increment).join().weakValue()).isEqualTo(1);
    }

    @Test
    void racingMergersLoseAndRepeatNothing() {
        Task<Boolean> owner = Task.run(() -> {
            for (int i = 0; i < 500_000; i++) {
                view.increment();
            }
        });
        while (owner.thread().isAlive()) {
            tally.mergeAll();
        }
        tally.mergeAll();

        assertThat(tally.merged()).isEqualTo(500_000);
        assertThat(view.hasPending()).isFalse();
    }
}
