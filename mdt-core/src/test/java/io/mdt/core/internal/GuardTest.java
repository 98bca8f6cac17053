package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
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
        Stall exclusion = excludeOwner();
        Task<Tally.View> owner = Task.start(() -> view.increment(gate::pass)).awaitParked();
        exclusion.end();
        gate.awaitArrival();

        Task<Boolean> merger = Task.run(tally::mergeAll).awaitParked();
        gate.open();
        owner.join();
        merger.join();

        assertThat(tally.merged()).isEqualTo(1);
    }

    @Test
    void anExcludedOwnerWaitsForTheMerger() {
        Stall exclusion = excludeOwner();
        Task<Tally.View> owner = Task.start(view::increment).awaitParked();

        exclusion.end();

        assertThat(owner.join().weakValue()).isEqualTo(1);
    }

    @Test
    void anOwnerDoesNotWaitForAMergerThatIsBusyElsewhere() {
        Stall merger = Stall.in(tally::runLocked);

        assertThat(view.increment().weakValue()).isEqualTo(1);

        merger.end();
    }

    @Test
    void aStepThatThrowsLeavesTheGuard() {
        RuntimeException failure = new ArithmeticException();

        assertThatThrownBy(() -> view.increment(Tally.throwing(failure))).isSameAs(failure);

        assertThat(view.holder).isEqualTo(Guard.FREE);
    }

    @Test
    void aRefusedStepRunsOnceAndGivesNoNotice() {
        AtomicInteger runs = new AtomicInteger();
        view.requestNotice();

        assertThat(tally.update(view, (guard, amount) -> runs.incrementAndGet() < 0, 1L))
                .isFalse();

        assertThat(runs).hasValue(1);
        assertThat(tally.notices).hasValue(0);
    }

    @Test
    void anExclusionEndsWithItsActionEvenIfThatThrows() {
        RuntimeException failure = new ArithmeticException();

        assertThatThrownBy(() -> tally.runLocked(() -> tally.runExcluding(view, Tally.throwing(failure))))
                .isSameAs(failure);

        assertThat(view.excluded).isFalse();
    }

    @Test
    void aMergeDuringAnExclusionDoesNotEndIt() {
        tally.runLocked(() -> tally.runExcluding(view, () -> {
            tally.mergeAllLocked();

            assertThat(view.excluded).isTrue();
        }));
    }

    @Test
    void anImpatientMergerGivesUpOnlyWhileTheOwnerIsInTheGuard() {
        AtomicInteger runs = new AtomicInteger();
        Supplier<Boolean> attempt = () -> tally.runExcluding(view, /* patiently= */ false, runs::incrementAndGet);
        Stall owner = Stall.in(view::increment);

        assertThat(tally.callLocked(attempt)).isFalse();
        assertThat(view.excluded).isFalse();

        owner.end();
        assertThat(tally.callLocked(attempt)).isTrue();
        assertThat(runs).hasValue(1);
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

    private Stall excludeOwner() {
        return Stall.in(stall -> tally.runLocked(() -> tally.runExcluding(view, stall)));
    }
}
