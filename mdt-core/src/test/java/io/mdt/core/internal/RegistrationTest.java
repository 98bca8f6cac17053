package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegistrationTest {
    private final Tally tally = new Tally();

    @Test
    void mergeAllMergesAndDropsADeadThreadsViewAlone() {
        Tally.View live = tally.local();
        Tally.View untied = Task.start(tally::newView).join();
        Tally.View dead = tally.leaveDeadView(() -> {});

        tally.mergeAll();

        assertThat(tally.merged()).isEqualTo(1);
        assertThat(tally.openViews()).isEqualTo(2);
        assertThat(List.of(live, untied, dead))
                .extracting(view -> view.releases.get())
                .containsExactly(0, 0, 1);
    }

    @Test
    void theEighthViewToArriveDropsDeadOnes() {
        Tally object = new Tally();
        for (int arrival = 1; arrival < 8; arrival++) {
            object.leaveDeadView(() -> {});
        }
        assertThat(object.merged()).isZero();

        object.newView();

        assertThat(object.merged()).isEqualTo(7);
        assertThat(object.openViews()).isEqualTo(1);
    }

    @Test
    void arrivalsKeepDeadViewsFromPilingUpAndMergeNoLiveOne() {
        Tally.View live = tally.local().increment();

        for (int thread = 0; thread < 100; thread++) {
            tally.leaveDeadView(() -> {});
            assertThat(tally.openViews()).isLessThan(20);
        }

        assertThat(tally.merged() + tally.openViews()).isEqualTo(101);
        assertThat(live.hasPending()).isTrue();
    }

    @Test
    void aThreadThatUpdatesAndDiesDuringASweepLosesNothing() {
        Gate gate = new Gate();
        Task<Tally.View> owner = Task.start(() -> {
            Tally.View view = tally.local();
            gate.pass();
            return view.increment();
        });
        gate.awaitArrival();
        tally.newView().runInMerges(() -> {
            gate.open();
            owner.join();
        });

        tally.mergeAll();
        assertThat(tally.merged()).isZero();
        tally.mergeAll();
        assertThat(tally.merged()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void closingAViewTwiceReleasesItOnceAndKeepsTheOthers(int position) {
        List<Tally.View> views =
                Stream.generate(() -> tally.newView().increment()).limit(3).toList();
        Tally.View closed = views.get(position);

        closed.close();
        closed.close();
        tally.newView().increment();
        tally.mergeAll();

        assertThat(closed.releases).hasValue(1);
        assertThat(tally.openViews()).isEqualTo(3);
        assertThat(tally.merged()).isEqualTo(4);
    }
}
