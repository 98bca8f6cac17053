package io.mdt.core.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.MergePolicy;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class MergeByClockTest {
    private static final MergePolicy PROMPTLY = MergePolicy.within(Duration.ofMillis(2));

    private final Tally tally = new Tally(PROMPTLY);
    private final Tally bystander = new Tally(PROMPTLY);

    @AutoClose
    private final LoggedFailures logs = new LoggedFailures();

    @Test
    void oneThreadServesAllObjects() {
        CompletableFuture<Thread> first = new CompletableFuture<>();
        CompletableFuture<Thread> second = new CompletableFuture<>();
        Tally other = new Tally(PROMPTLY);

        tally.pendingView(() -> first.complete(Thread.currentThread()));
        other.pendingView(() -> second.complete(Thread.currentThread()));

        assertThat(first.join()).isSameAs(second.join()).isNotSameAs(Thread.currentThread());
        other.mergeAll();
        assertThat(other.merged()).isEqualTo(1);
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
            view.runInMerges(() -> timer.complete(Thread.currentThread()));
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
        tally.lock();
        view.increment();

        Tally other = new Tally(PROMPTLY);
        Tally.View otherView = other.newView();
        awaitTick(other, otherView);
        awaitTick(other, otherView);
        assertThat(tally.merged()).isZero();

        tally.unlock();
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
        Tally.View view = tally.newView();
        tally.lock();
        view.increment();

        try (Gate timer = new Gate()) {
            holdTimerAt(timer);
            tally.unlock();
            assertThat(tally.merged()).isZero();

            tally.newView();
            assertThat(tally.merged()).isEqualTo(1);

            view.increment();
            tally.newView();
            assertThat(tally.merged()).isEqualTo(1);
        }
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
        Tally.View reader = tally.newView();
        Tally.View writer = tally.newView();
        awaitTick(tally, writer);

        try (Gate timer = new Gate()) {
            holdTimerAt(timer);
            assertThat(reader.weakValue()).isEqualTo(1);

            writer.increment().merge();
            assertThat(reader.weakValue()).isEqualTo(1);
        }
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
        holder.get(0).local().runInMerges(() -> timer.complete(Thread.currentThread()));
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

    /** Holds the timer in the bystander's second tick, by when it has been to every object that had a view before. */
    private void holdTimerAt(Gate gate) {
        AtomicInteger ticks = new AtomicInteger();
        bystander.newView().runInMerges(() -> {
            if (ticks.incrementAndGet() == 2) {
                gate.pass();
            }
        });
        gate.awaitArrival();
    }
}
