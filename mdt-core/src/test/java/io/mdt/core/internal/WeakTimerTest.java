package io.mdt.core.internal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class WeakTimerTest {
    private final WeakTimer timer = new WeakTimer("timer-under-test");
    private final CompletableFuture<Thread> rung = new CompletableFuture<>();

    @AutoClose
    private final LoggedFailures logs = new LoggedFailures();

    @Test
    void anAlarmNeverRingsEarly() {
        long delay = MILLISECONDS.toNanos(30);
        long start = System.nanoTime();

        timer.schedule(rung, delay, WeakTimerTest::ring);
        rung.join();

        assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(delay);
    }

    @Test
    void anActionRunsUntilItSaysStopAndThenTheThreadEnds() throws InterruptedException {
        AtomicInteger runs = new AtomicInteger();

        timer.schedule(rung, 0, target -> runs.incrementAndGet() < 3 ? 1 : ring(target));
        rung.join().join();

        assertThat(runs).hasValue(3);
    }

    @Test
    void aNewThreadServesAnAlarmThatComesAfterTheLastOneEnded() throws InterruptedException {
        Thread first = servingThread();
        first.join();

        assertThat(servingThread()).isNotSameAs(first);
    }

    @Test
    void aDistantAlarmHoldsUpNoOtherAndKeepsNeitherItsTargetNorTheThread() {
        List<Object> holder = new ArrayList<>(List.of(new Object()));
        timer.schedule(holder.get(0), Long.MAX_VALUE, target -> ring(rung));
        Thread thread = servingThread();
        assertThat(servingThread().getName()).isEqualTo(thread.getName());

        holder.clear();
        Task.await(() -> {
            System.gc();
            return !thread.isAlive();
        });

        assertThat(rung).isNotDone();
    }

    @Test
    void theThreadIsADaemonThatInheritsNothing() {
        InheritableThreadLocal<String> context = new InheritableThreadLocal<>();
        context.set("the starter's");
        CompletableFuture<List<Object>> seen = new CompletableFuture<>();

        timer.schedule(seen, 0, target -> {
            Thread thread = Thread.currentThread();
            target.complete(Arrays.asList(thread.isDaemon(), thread.getContextClassLoader(), context.get()));
            return WeakTimer.STOP;
        });

        assertThat(seen.join()).containsExactly(true, null, null);
    }

    @Test
    void stuckActionsHoldUpNoOtherAndTheirThreadsEndWithThem() {
        List<Gate> gates = Stream.generate(Gate::new).limit(5).toList();
        List<Thread> stuck = new CopyOnWriteArrayList<>();
        for (Gate gate : gates) {
            timer.schedule(gate, 0, target -> {
                stuck.add(Thread.currentThread());
                target.pass();
                return WeakTimer.STOP;
            });
        }
        gates.forEach(Gate::awaitArrival);
        timer.schedule(rung, Long.MAX_VALUE, WeakTimerTest::ring);

        assertThat(stuck).doesNotHaveDuplicates().doesNotContain(servingThread());

        gates.forEach(Gate::open);
        Task.await(() -> stuck.stream().noneMatch(Thread::isAlive));
        assertThat(rung).isNotDone();
    }

    @Test
    void anActionThatWasStuckStillRunsAgain() {
        Gate gate = new Gate();
        AtomicInteger runs = new AtomicInteger();
        timer.schedule(rung, 0, target -> {
            gate.pass();
            return runs.incrementAndGet() == 1 ? 0 : ring(target);
        });
        gate.awaitArrival();
        servingThread();

        gate.open();
        rung.join();
        assertThat(runs).hasValue(2);
    }

    @Test
    void anActionsInterruptDoesNotReachTheNext() {
        CompletableFuture<Boolean> interrupted = new CompletableFuture<>();
        AtomicInteger runs = new AtomicInteger();
        timer.schedule(interrupted, 0, target -> {
            if (runs.incrementAndGet() == 1) {
                Thread.currentThread().interrupt();
                return 0;
            }
            target.complete(Thread.currentThread().isInterrupted());
            return WeakTimer.STOP;
        });

        assertThat(interrupted.join()).isFalse();
    }

    @Test
    void aFailingActionIsLoggedAndRetried() {
        Error failure = new StackOverflowError();
        AtomicInteger runs = new AtomicInteger();

        timer.schedule(rung, 0, target -> {
            if (runs.incrementAndGet() == 1) {
                throw failure;
            }
            return ring(target);
        });
        rung.join();

        assertThat(logs.timesLogged(failure)).isEqualTo(1);
    }

    private Thread servingThread() {
        CompletableFuture<Thread> thread = new CompletableFuture<>();
        timer.schedule(thread, 0, WeakTimerTest::ring);
        return thread.join();
    }

    private static long ring(CompletableFuture<Thread> target) {
        target.complete(Thread.currentThread());
        return WeakTimer.STOP;
    }
}
