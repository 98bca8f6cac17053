package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import io.mdt.core.internal.MergeLock.Wait;
import java.lang.reflect.Field;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class MergeByClockTest {
    private static final MergePolicy PROMPTLY = MergePolicy.within(Duration.ofMillis(2));

    private final Tally tally = new Tally(PROMPTLY);

    /** The timer never comes to this one, so that a test can do the ticks itself. */
    private final Tally ticked = new Tally(MergePolicy.within(Duration.ofDays(1)));

    @AutoClose
    private final LoggedFailures logs = new LoggedFailures();

    @Test
    void oneTimerServesAllObjects() {
        CompletableFuture<Thread> first = new CompletableFuture<>();
        CompletableFuture<Thread> second = new CompletableFuture<>();
        Tally other = new Tally(PROMPTLY);
        tally.pendingView(() -> first.complete(Thread.currentThread()));
        other.pendingView(() -> second.complete(Thread.currentThread()));

        assertThat(List.of(first.join(), second.join())).map(Thread::getName).containsOnly("mdt-merge-timer");
        other.mergeAll();
        assertThat(other.merged()).isEqualTo(1);
    }

    @Test
    void theClockRestsAtTheFirstTickThatFindsNothingSinceTheLast() {
        ticked.newView().increment();

        assertThat(ticksUntilRest()).isEqualTo(2);
        assertThat(ticked.merged()).isEqualTo(1);
    }

    @Test
    void anUpdateAReadAMergeAndANewViewEachKeepTheClockGoing() throws ReflectiveOperationException {
        Tally.View view = ticked.newView();
        for (Runnable use : List.<Runnable>of(view::increment, view::weakValue, view::merge, ticked::newView)) {
            ticksUntilRest();

            use.run();
            assertThat(clockState().get(clock())).hasToString("ACTIVE");
            ticked.mergeAll();

            assertThat(ticksUntilRest()).isEqualTo(2);
        }
    }

    @Test
    void closingAViewLetsTheClockRest() throws ReflectiveOperationException {
        Tally.View view = ticked.newView();
        ticksUntilRest();

        view.close();

        assertThat(clockState().get(clock())).hasToString("RESTING");
        assertThat(view.isStale()).isFalse();
    }

    @Test
    void aDeadThreadsViewIsNotLeftStale() {
        Tally.View view = Task.start(() -> {
                    Tally.View own = ticked.local();
                    clock().tickOnTimer();
                    return own;
                })
                .join();
        assertThat(view.isStale()).isTrue();

        ticked.mergeAll();

        assertThat(view.isStale()).isFalse();
    }

    @Test
    void anInterruptibleLockMakesTheTickThatFoundItBusy() throws InterruptedException {
        ticked.newView().increment();
        missATick();
        assertThat(ticked.merged()).isZero();

        assertThat(ticked.callLockedInterruptibly(ticked::merged)).isEqualTo(1);
    }

    @Test
    void anUpdateThatWaitsForNoSlowHolderMakesNoMissedTick() {
        ticked.newView().increment();
        missATick();

        assertThat(ticked.runLocked(Wait.UNLESS_SLOW, () -> {})).isTrue();

        assertThat(ticked.merged()).isZero();
    }

    @Test
    void theFirstUpdateOfASharedViewStartsTheClock() {
        Tally shared = new Tally(PROMPTLY.withSharedViews());

        shared.incrementShared();

        Task.await(() -> shared.merged() == 1);
    }

    /** The owner's count arrives without a notice, as it does when the owner has just missed the request. */
    @Test
    void anUpdateThatMissedTheRequestForNoticeIsMergedBeforeTheClockRests() {
        Tally.View view = ticked.newView();
        clock().tickOnTimer();
        view.addOne(() -> {});

        assertThat(ticksUntilRest()).isEqualTo(2);
        assertThat(ticked.merged()).isEqualTo(1);
    }

    /** The states are set as they are by a thread that begins to start the timer, and then fails to. */
    @Test
    void anUpdateThatMeetsAFailingStartOfTheClockStartsItItself() throws ReflectiveOperationException {
        Tally.View view = ticked.newView();
        ticksUntilRest();
        setClockState("STARTING");
        Task<Tally.View> owner = Task.start(view::increment).awaitParked();

        setClockState("RESTING");
        owner.join();

        assertThat(clockState().get(clock())).hasToString("ACTIVE");
    }

    @Test
    void aLockThatStaysBusyIsTriedEverMoreRarelyDownToOncePerTick() {
        ticked.newView();
        Stall merger = Stall.in(ticked::runLocked);

        List<Duration> retries = Stream.generate(clock()::tickOnTimer)
                .map(Duration::ofNanos)
                .limit(40)
                .toList();
        merger.end();

        assertThat(retries)
                .startsWith(Duration.ofMillis(1), Duration.ofMillis(2), Duration.ofMillis(4))
                .endsWith(Duration.ofHours(12));
    }

    @Test
    void ticksAreAtLeastHalfTheBoundApart() {
        Tally slow = new Tally(MergePolicy.within(Duration.ofMillis(40)));
        long start = System.nanoTime();
        Tally.View view = slow.newView();

        for (int tick = 0; tick < 3; tick++) {
            awaitTick(slow, view);
        }

        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(Duration.ofMillis(60));
    }

    @Test
    void theTimerEndsOnceItsObjectsHaveNoViews() {
        CompletableFuture<Thread> timer = new CompletableFuture<>();
        try (Tally.View view = tally.newView()) {
            // Without an update, the clock may have come to rest before the code is set.
            view.runInMerges(() -> timer.complete(Thread.currentThread())).increment();
            Task.await(() -> timer.join().getState() == Thread.State.TIMED_WAITING);
        }

        Task.await(() -> {
            System.gc();
            return !timer.join().isAlive();
        });

        assertThat(tally.openViews()).isZero();
    }

    @Test
    void aBusyObjectIsSkippedAndServedLater() {
        Tally.View view = tally.newView();
        Stall merger = Stall.in(tally::runLocked);
        view.increment();

        Tally other = new Tally(PROMPTLY);
        Tally.View otherView = other.newView();
        awaitTick(other, otherView);
        awaitTick(other, otherView);
        assertThat(tally.merged()).isZero();

        merger.end();
        Task.await(() -> tally.merged() == 1);
    }

    @Test
    void aMergeThatKeepsFailingIsLoggedOnceAndStopsNoOther() {
        RuntimeException failure = new ArithmeticException();
        Tally.View failing = tally.pendingView(Tally.throwing(failure));
        Tally.View healthy = tally.newView();

        for (int tick = 0; tick < 3; tick++) {
            awaitTick(tally, healthy);
        }
        assertThat(logs.timesLogged(failure)).isEqualTo(1);
        assertThat(failing.hasPending()).isTrue();

        failing.runInMerges(() -> {});
        Task.await(() -> tally.merged() == 4);
    }

    @Test
    void theNextThreadToTakeABusyLockDoesTheTickOnce() {
        Tally.View view = ticked.newView();
        view.increment();
        missATick();
        assertThat(ticked.merged()).isZero();

        ticked.newView();
        assertThat(ticked.merged()).isEqualTo(1);

        view.increment();
        ticked.newView();
        assertThat(ticked.merged()).isEqualTo(1);
    }

    @Test
    void aSecondFailingViewIsLoggedWhileTheFirstStillFails() {
        RuntimeException first = new ArithmeticException();
        RuntimeException second = new ArithmeticException();
        tally.pendingView(Tally.throwing(first));
        Task.await(() -> logs.timesLogged(first) > 0);

        tally.pendingView(Tally.throwing(second));
        Task.await(() -> logs.timesLogged(second) > 0);

        assertThat(logs.timesLogged(first)).isEqualTo(1);
    }

    @Test
    void aViewThatOnlyReadsPullsOnceAfterEachTick() {
        Tally.View reader = ticked.newView();
        Tally.View writer = ticked.newView().increment();
        clock().tickOnTimer();

        assertThat(reader.weakValue()).isEqualTo(1);
        writer.increment().merge();
        assertThat(reader.weakValue()).isEqualTo(1);
    }

    @Test
    void theClockRestartsWithTheFirstViewAfterItStopped() {
        tally.leaveDeadView(() -> {});
        Task.await(() -> tally.openViews() == 0);

        awaitTick(tally, tally.newView());

        assertThat(tally.merged()).isEqualTo(2);
    }

    @Test
    void aBoundBeyondTheRangeOfNanosecondsIsAccepted() {
        Tally patient = new Tally(MergePolicy.within(ChronoUnit.FOREVER.getDuration()));
        patient.local().increment();

        awaitTick(tally, tally.newView());

        assertThat(patient.merged()).isZero();
    }

    @Test
    void theTimerEndsOnceItsObjectsAreDropped() {
        CompletableFuture<Thread> timer = new CompletableFuture<>();
        List<Tally> holder = new ArrayList<>(List.of(new Tally(PROMPTLY)));
        holder.get(0)
                .local()
                .runInMerges(() -> timer.complete(Thread.currentThread()))
                .increment();
        assertThat(timer.join().getName()).isEqualTo("mdt-merge-timer");

        holder.clear();

        Task.await(() -> {
            System.gc();
            return !timer.join().isAlive();
        });
    }

    private static void awaitTick(Tally object, Tally.View view) {
        long before = object.merged();
        view.increment();
        Task.await(() -> object.merged() > before);
    }

    private void missATick() {
        ticked.runLocked(() -> Task.start(clock()::tickOnTimer).join());
    }

    private int ticksUntilRest() {
        int ticks = 1;
        while (clock().tickOnTimer() != WeakTimer.STOP) {
            assertThat(ticks++).isLessThan(10);
        }
        return ticks;
    }

    private void setClockState(String name) throws ReflectiveOperationException {
        Field constant = clockState().getType().getField(name);
        constant.setAccessible(true);
        clockState().set(clock(), constant.get(null));
    }

    private static Field clockState() throws NoSuchFieldException {
        Field state = MergeClock.class.getDeclaredField("state");
        state.setAccessible(true);
        return state;
    }

    private MergeClock clock() {
        return Clocks.of(ticked);
    }
}
