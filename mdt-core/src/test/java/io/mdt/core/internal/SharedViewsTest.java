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

    private final Tally tally = new Tally(MergePolicy.manual().withSharedViews());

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
        Task<Tally.View> stalled = Task.start(() -> tally.borrow().incrementAndLeaveGuard(gate::pass));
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
            holders.add(Task.start(() -> tally.borrow().incrementAndLeaveGuard(() -> {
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
        Task<Tally.View> borrower = Task.start(() -> tally.borrow().incrementAndLeaveGuard(gate::pass));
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
        tally.lock();
        tally.pauseOwners();
        Task<Tally.View> borrower = Task.start(this::increment).awaitParked();

        tally.resumeOwners();
        tally.unlock();
        borrower.join();

        assertThat(tally.openViews()).isEqualTo(1);
    }

    @Test
    void aBorrowerThatCallsBackIsRefusedRatherThanStuck() {
        for (Runnable callBack : List.<Runnable>of(this::increment, tally::merge, tally::mergeAll, tally::newView)) {
            assertThatIllegalStateException()
                    .isThrownBy(() -> tally.borrow().incrementAndLeaveGuard(callBack))
                    .withMessageContaining("called back");
        }

        increment();
        tally.merge();
        assertThat(tally.merged()).isEqualTo(1);
    }

    @Test
    void aThreadWithABorrowersIdIsNotTakenForIt() {
        Task<Tally.View> stalled =
                Task.start(LookalikeThread::new, () -> tally.borrow().incrementAndLeaveGuard(gate::pass));
        gate.awaitArrival();

        Tally.View other = Task.start(LookalikeThread::new, this::increment).join();

        gate.open();
        assertThat(stalled.join()).isNotSameAs(other);
    }

    @Test
    void aViewThatCannotBeOpenedLeavesNoOthersBehind() {
        tally.admission = Tally.throwing(new IllegalStateException("refused"));
        assertThatIllegalStateException().isThrownBy(this::increment).withMessage("refused");
        assertThat(tally.openViews()).isZero();

        tally.admission = () -> {};
        increment();
        assertThat(tally.openViews()).isEqualTo(1);
    }

    @Test
    void aDoublingThatFailsHalfwayDropsTheViewsThatItHasOpened() {
        Tally.View first = tally.borrow();
        Tally.View second = Task.start(tally::borrow).join();
        AtomicInteger admitted = new AtomicInteger();
        tally.admission = () -> assertThat(admitted.incrementAndGet()).isEqualTo(1);

        assertThatThrownBy(Task.start(this::increment)::join).hasCauseInstanceOf(AssertionError.class);

        first.leaveGuard();
        second.leaveGuard();
        assertThat(tally.openViews()).isEqualTo(2);
    }

    @Test
    void theHolderOfTheLockEntersAViewOnlyOnceItsBorrowerHasLeft() {
        Tally.View view = increment();
        Task<Tally.View> borrower = Task.start(() -> tally.borrow().incrementAndLeaveGuard(gate::pass));
        gate.awaitArrival();
        Task<Boolean> holder = Task.run(() -> {
                    tally.lock();
                    view.enterGuardUnderLock();
                    tally.unlock();
                })
                .awaitParked();
        assertThat(view.isExcluded()).isTrue();

        gate.open();
        borrower.join();
        holder.join();

        assertThat(view.isExcluded()).isFalse();
        assertThat(view.tryBorrow(Threads.token())).isFalse();
        view.leaveGuard();
        assertThat(view.tryBorrow(Threads.token())).isTrue();
    }

    private Tally.View increment() {
        return tally.borrow().incrementAndLeaveGuard(() -> {});
    }
}
