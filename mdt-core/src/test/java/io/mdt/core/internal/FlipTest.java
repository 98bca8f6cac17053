package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import java.util.List;
import org.junit.jupiter.api.Test;

class FlipTest {
    private final Journal journal = new Journal(MergePolicy.manual());
    private final Journal.View first = journal.newView();
    private final Journal.View second = journal.newView();

    @Test
    void aReadMergesEveryFinishedUpdateOnceWhateverTheParity() {
        first.write("a");
        assertThat(journal.read()).containsExactly("a");
        first.write("b");
        second.write("c");
        assertThat(journal.read()).containsExactly("a", "b", "c");
        assertThat(journal.read()).containsExactly("a", "b", "c");

        assertThat(List.of(first, second)).noneMatch(Journal.View::hasPending);
    }

    @Test
    void aReadWaitsForAnUpdateThatHasSeenTheOldEpochAndPausesNobody() {
        Stall owner = Stall.in(stall -> first.write("old", stall));
        Task<List<String>> reader = Task.start(journal::read).awaitParked();

        second.write("new");
        owner.end();

        assertThat(reader.join()).containsExactly("old");
    }

    @Test
    void aReadDoesNotWaitForAnUpdateThatHasSeenTheNewEpoch() {
        second.write("old");
        Stall reader = stallAfterTheFlip();
        Stall owner = Stall.in(stall -> second.write("new", stall));

        reader.end();

        assertThat(journal.merged).containsExactly("first", "old");
        owner.end();
    }

    @Test
    void aReadHoldsNoRefundWithoutItsSale() {
        Journal.View third = journal.newView();
        Stall reader = Stall.in(stall -> {
            second.runInMerges(stall).write("old");
            journal.mergeAll();
        });

        first.write("sale");
        third.write("refund");
        reader.end();

        assertThat(journal.merged).containsExactly("old");
        assertThat(journal.read()).containsExactly("old", "sale", "refund");
    }

    @Test
    void onlyTheUpdatesBeforeTheFlipAreMarkedAsMerged() {
        second.write("a").write("b").write("c");
        Stall reader = stallAfterTheFlip();
        second.write("d").write("e");

        reader.end();

        assertThat(second.unmergedUpdates()).isEqualTo(2);
        journal.mergeAll();
        assertThat(second.hasPending()).isFalse();
    }

    @Test
    void anUpdateDuringItsOwnViewsMergeStaysPending() {
        Stall reader = stallAfterTheFlip();
        first.write("new");

        reader.end();

        assertThat(first.unmergedUpdates()).isEqualTo(1);
    }

    @Test
    void aThreadThatUpdatesAndDiesAfterTheFlipIsLeftToTheNextRead() {
        Stall owner = Stall.in(stall -> {
            Journal.View own = journal.local().write("old");
            stall.run();
            own.write("new");
        });
        Stall reader = stallAfterTheFlip();
        owner.end();
        reader.end();
        assertThat(journal.merged).containsExactly("first", "old");

        assertThat(journal.read()).containsExactly("first", "old", "new");
        assertThat(journal.count()).isEqualTo(2);
    }

    @Test
    void newThreadsPutOffTheirSweepAndDoNotWaitForARead() {
        Stall reader = journal.stallARead();
        for (int thread = 0; thread < 20; thread++) {
            Task.start(() -> journal.local().write("entry")).join();
        }
        assertThat(journal.merged).isEmpty();
        reader.end();

        // A sweep is due again once as many views have arrived as there are.
        for (int arrivals = journal.count(); arrivals > 0; arrivals--) {
            journal.newView().close();
        }

        assertThat(journal.merged).hasSize(20);
        assertThat(journal.count()).isEqualTo(2);
    }

    @Test
    void aBorrowerGetsANewViewWhileAReadWaitsForAStalledOne() {
        Journal shared = new Journal(MergePolicy.shared());
        Stall borrower = Stall.in(stall -> shared.writeShared("old", stall));
        Task<List<String>> reader = Task.start(shared::read).awaitParked();

        shared.writeShared("new");
        borrower.end();

        assertThat(reader.join()).containsExactly("old");
        assertThat(shared.read()).containsExactly("old", "new");
    }

    @Test
    void aMergeByCountIsPutOffDuringAReadAndMadeByTheNextUpdate() {
        Journal counted = new Journal(MergePolicy.every(3));
        Journal.View view = counted.newView();
        Stall reader = counted.stallARead();

        view.write("a").write("b").write("c");
        reader.end();
        assertThat(counted.merged).isEmpty();
        assertThat(view.isStale()).as("a weak read would pull").isTrue();

        view.write("d");
        assertThat(counted.merged).containsExactly("a", "b", "c", "d");
        assertThat(view.isStale()).isFalse();
    }

    @Test
    void aSharedViewsMergeByCountIsPutOffDuringARead() {
        Journal counted = new Journal(MergePolicy.every(2).withSharedViews());
        Stall reader = counted.stallARead();

        counted.writeShared("a");
        counted.writeShared("b");
        reader.end();
        assertThat(counted.merged).isEmpty();

        counted.writeShared("c");
        assertThat(counted.merged).containsExactly("a", "b", "c");
    }

    @Test
    void aMergeByCountWaitsForAHolderThatIsNotSlow() {
        Journal counted = new Journal(MergePolicy.every(1));
        Stall holder = Stall.in(counted::runLocked);
        Task<Journal.View> owner = Task.start(() -> counted.local().write("a")).awaitParked();

        holder.end();
        owner.join();

        assertThat(counted.merged).containsExactly("a");
    }

    @Test
    void aSharedViewsMergeByCountIsLeftToABorrowerThatHasStalledInIt() {
        Journal counted = new Journal(MergePolicy.every(1).withSharedViews());
        Stall holder = Stall.in(counted::runLocked);
        Task<Boolean> due = Task.run(() -> counted.writeShared("a")).awaitParked();
        Stall borrower = Stall.in(stall -> counted.writeShared("b", stall));

        holder.end();
        due.join();
        assertThat(counted.merged).isEmpty();

        borrower.end();
        assertThat(counted.merged).containsExactly("a", "b");
    }

    @Test
    void racingReadsAndMergesLoseAndRepeatNothing() {
        Task<Boolean> owner = Task.run(() -> {
            for (int entry = 0; entry < 20_000; entry++) {
                first.write(Integer.toString(entry));
                if (entry % 1_000 == 0) {
                    first.merge();
                }
            }
        });
        while (owner.thread().isAlive()) {
            journal.mergeAll();
        }
        owner.join();

        assertThat(journal.read().stream().map(Integer::valueOf).distinct().toList())
                .isSorted()
                .hasSize(20_000)
                .hasSameSizeAs(journal.merged);
        assertThat(first.hasPending()).isFalse();
    }

    /** Holds a read in the first view's merge, so it has flipped and has not yet come to the other views. */
    private Stall stallAfterTheFlip() {
        return Stall.in(stall -> {
            first.runInMerges(stall).write("first");
            journal.mergeAll();
        });
    }
}
