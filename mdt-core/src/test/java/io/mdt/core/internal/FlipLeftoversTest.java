package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.core.MergePolicy;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A merge that fails after a flip leaves updates in the state that the next flip would give back to the owner. */
class FlipLeftoversTest {
    /** The timer never comes to it, so that a test can make the ticks itself. */
    private final Journal journal = new Journal(MergePolicy.within(Duration.ofDays(1)));

    private final RuntimeException failure = new IllegalStateException("planned");
    private final Journal.View view =
            journal.newView().runInMerges(Tally.throwing(failure)).write("old");

    @AutoClose
    private final LoggedFailures logs = new LoggedFailures();

    @Test
    void aFailedReadMergesTheOtherViewsAndLeavesTheFailedOnePending() {
        journal.newView().write("healthy");

        failARead();

        assertThat(journal.merged).containsExactly("healthy");
        assertThat(view.hasPending()).isTrue();
    }

    @Test
    void theNextReadMergesLeftoversBeforeNewerUpdates() {
        failARead();

        repair().write("new");

        assertThat(journal.read()).containsExactly("old", "new");
        assertThat(view.hasPending()).isFalse();
    }

    @Test
    void theOwnersMergeTakesLeftoversBeforeNewerUpdates() {
        failARead();

        repair().write("new").merge();

        assertThat(journal.merged).containsExactly("old", "new");
    }

    @Test
    void noReadFlipsWhileLeftoversFail() {
        failARead();
        long epoch = journal.epoch;

        failARead();

        assertThat(journal.epoch).isEqualTo(epoch);
        assertThat(view.hasPending()).isTrue();
    }

    @Test
    void anOwnerIsExcludedOnlyUntilTheLeftoversAreMerged() {
        failARead();
        view.runInMerges(() -> assertThat(view.excluded).isTrue());
        journal.mergeAll();

        view.runInMerges(() -> assertThat(view.excluded).isFalse()).write("new");

        assertThat(journal.read()).containsExactly("old", "new");
    }

    @Test
    void anExcludedOwnerGoesOnOnceItsViewIsMergedThoughTheReadKeepsTheLock() {
        failARead();
        Gate merging = new Gate();
        view.runInMerges(merging::pass);
        Task<Stall> reader = Task.start(journal::stallARead);
        merging.awaitArrival();
        Task<Journal.View> owner = Task.start(() -> view.write("new")).awaitParked();

        merging.open();

        owner.join();
        reader.join().end();
        assertThat(journal.read()).containsExactly("old", "new");
    }

    @Test
    void leftoversStayPendingWhileTheClockFailsToMergeThem() {
        for (int tick = 1; tick <= 4; tick++) {
            tick();

            assertThat(view.hasPending()).as("pending after tick %d", tick).isTrue();
        }
    }

    @Test
    void leftoversThatKeepFailingAreLoggedByTheClockOnce() {
        for (int tick = 0; tick < 4; tick++) {
            tick();
        }

        assertThat(logs.timesLogged(failure)).isEqualTo(1);
    }

    @Test
    void aReadMissesNothingAfterTheClockHasFailedTwice() {
        tick();
        view.write("new");
        tick();

        repair();

        assertThat(journal.read()).isEqualTo(List.of("old", "new"));
    }

    private void failARead() {
        assertThatThrownBy(journal::read).isSameAs(failure);
    }

    private Journal.View repair() {
        return view.runInMerges(() -> {});
    }

    private void tick() {
        Clocks.of(journal).tickOnTimer();
    }
}
