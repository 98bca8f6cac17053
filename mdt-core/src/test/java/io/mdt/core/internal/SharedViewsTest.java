package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.core.MergePolicy;
import io.mdt.testing.LookalikeThread;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SharedViewsTest {
    private static final int MOST_VIEWS = Threads.MOST_KEPT_APART;

    private final Tally tally = new Tally(MergePolicy.shared());

    @AutoClose
    private final Gate gate = new Gate();

    @Test
    void threadsThatNeverMeetShareOneView() {
        assertThat(tally.openViews()).isZero();

        IntStream.range(0, 20).forEach(thread -> Task.start(this::increment).join());
        tally.merge();

        assertThat(tally.openViews()).isEqualTo(1);
        assertThat(tally.merged()).isEqualTo(20);
    }

    @Test
    void anUpdateDoesNotWaitForAStalledOne() {
        Task<Tally.View> stalled = Task.start(() -> tally.incrementShared(gate::pass));
        gate.awaitArrival();

        Tally.View other = increment();

        assertThat(increment()).as("it stays with the view that it found").isSameAs(other);
        gate.open();
        assertThat(stalled.join()).isNotSameAs(other);
        assertThat(tally.openViews()).isEqualTo(2);
    }

    @Test
    void anUpdateParksWhileAllViewsAreInUseAndKeepsItsInterrupt() throws InterruptedException {
        Semaphore release = new Semaphore(0);
        List<Task<Tally.View>> holders = new ArrayList<>();
        for (int holder = 0; holder < MOST_VIEWS; holder++) {
            CountDownLatch inside = new CountDownLatch(1);
            holders.add(Task.start(() -> tally.incrementShared(() -> {
                inside.countDown();
                release.acquireUninterruptibly();
            })));
            inside.await();
        }

        Task<Boolean> waiter = Task.start(() -> {
                    Thread.currentThread().interrupt();
                    increment();
                    return Thread.interrupted();
                })
                .awaitParked();
        release.release(MOST_VIEWS);

        assertThat(waiter.join()).isTrue();
        assertThat(holders).map(Task::join).doesNotHaveDuplicates();
        assertThat(tally.openViews()).isEqualTo(MOST_VIEWS);
        tally.mergeAll();
        assertThat(tally.merged()).isEqualTo(MOST_VIEWS + 1);
    }

    @Test
    void aMergerWaitsForABorrower() {
        Task<Tally.View> borrower = Task.start(() -> tally.incrementShared(gate::pass));
        gate.awaitArrival();
        Task<Boolean> merger = Task.run(tally::merge).awaitParked();

        gate.open();
        borrower.join();
        merger.join();

        assertThat(tally.merged()).isEqualTo(1);
    }

    @Test
    void aPausedBorrowerWaitsForTheMergerAndAddsNoView() {
        increment();
        Stall pause = Stall.in(tally::runPaused);
        Task<Tally.View> borrower = Task.start(this::increment).awaitParked();

        pause.end();
        borrower.join();

        assertThat(tally.openViews()).isEqualTo(1);
    }

    @Test
    void aBorrowerThatCallsBackIsRefusedRatherThanStuck() {
        for (Runnable callBack : List.<Runnable>of(this::increment, tally::merge, tally::mergeAll, tally::newView)) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> tally.incrementShared(callBack))
                    .withMessageContaining("called back");
        }

        increment();
        tally.merge();
        assertThat(tally.merged()).isEqualTo(1);
    }

    @Test
    void aThreadWithABorrowersIdIsNotTakenForIt() {
        Task<Tally.View> stalled = Task.start(LookalikeThread::new, () -> tally.incrementShared(gate::pass));
        gate.awaitArrival();

        Tally.View other = Task.start(LookalikeThread::new, this::increment).join();

        gate.open();
        assertThat(stalled.join()).isNotSameAs(other);
    }

    @Test
    void viewsAreAddedWithoutTheMergeLockAndWithoutAdmission() {
        tally.admission = Tally.throwing(new IllegalStateException("refused"));
        Stall merger = Stall.in(tally::runLocked);
        Stall borrower = Stall.in(tally::incrementShared);

        increment();

        borrower.end();
        merger.end();
        assertThat(tally.openViews()).isEqualTo(2);
    }

    @Test
    void aViewThatCannotBeCreatedLeavesNothingBehind() {
        tally.creation = Tally.throwing(new IllegalStateException("refused"));
        assertThatIllegalStateException().isThrownBy(this::increment).withMessage("refused");
        assertThat(tally.openViews()).isZero();

        tally.creation = () -> {};
        increment();
        assertThat(tally.openViews()).isEqualTo(1);
    }

    @Test
    void aDoublingThatFailsHalfwayRefusesOnlyItsOwnUpdate() {
        Stall first = Stall.in(tally::incrementShared);
        Stall second = Stall.in(tally::incrementShared);
        AtomicInteger created = new AtomicInteger();
        tally.creation = () -> assertThat(created.incrementAndGet()).isNotEqualTo(2);

        assertThatThrownBy(this::increment).isInstanceOf(AssertionError.class);

        increment();
        first.end();
        second.end();
        tally.merge();
        assertThat(tally.merged()).isEqualTo(3);
    }

    @Test
    void theHolderOfTheLockUpdatesAViewOnlyOnceItsBorrowerHasLeft() {
        Tally.View view = increment();
        Stall borrower = Stall.in(tally::incrementShared);
        Step.Of<Tally.View, Runnable> step = Tally.View::addOne;
        Task<Boolean> holder = Task.start(() -> tally.updateUnderLock(null, own -> step.apply(own, gate::pass)))
                .awaitParked();
        assertThat(view.count()).isEqualTo(1);

        borrower.end();
        gate.awaitArrival();
        assertThat(increment()).as("no borrower joins the holder").isNotSameAs(view);

        gate.open();
        assertThat(holder.join()).isTrue();
        assertThat(view.excluded).isFalse();
        assertThat(view.count()).isEqualTo(3);
    }

    private Tally.View increment() {
        return tally.incrementShared();
    }
}
