package io.mdt.types.field;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.core.MergePolicy;
import io.mdt.types.queue.HybridQueue;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.Crowd;
import io.mdt.types.testing.Worker;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A queue's waits behave as those of the JDK's blocking queues. */
class QueueWaitsTest {
    private final ForkJoinPool pool = new ForkJoinPool(2);
    private final CompletableFuture<Void> released = new CompletableFuture<>();

    @AutoClose
    private final Worker other = new Worker();

    @AfterEach
    void endAllWaits() {
        released.complete(null);
        pool.shutdownNow();
    }

    @ParameterizedTest
    @EnumSource
    void aForkJoinPoolAddsAWorkerForEachOneInTake(QueueKind kind) throws Exception {
        HybridQueue<Integer> queue = kind.create(MergePolicy.manual());
        queue.local();

        assertThat(runInBothWorkersAndThen(queue::take, () -> queue.weakEnqueue(1) && queue.weakEnqueue(2)))
                .containsExactlyInAnyOrder(1, 2);
    }

    @Test
    void aForkJoinPoolAddsAWorkerForEachOneInPut() throws Exception {
        HybridQueue<Integer> queue = fullQueue(2);

        runInBothWorkersAndThen(() -> put(queue, 7), () -> queue.take() + queue.take());

        assertThat(queue.asBlockingQueue()).containsExactly(7, 7);
    }

    @Test
    void aWorkerStillWaitsInAForkJoinPoolThatMayNotGrow() throws Exception {
        ForkJoinPool fixed = new ForkJoinPool(
                1, ForkJoinPool.defaultForkJoinWorkerThreadFactory, null, false, 1, 1, 1, null, 1, MINUTES);
        try {
            HybridQueue<Integer> queue = HybridQueue.create();
            CompletableFuture<Thread> worker = new CompletableFuture<>();
            Future<Integer> taken = fixed.submit(() -> {
                worker.complete(Thread.currentThread());
                return queue.take();
            });
            Await.until(() -> worker.join().getState() != Thread.State.RUNNABLE);
            queue.put(7);

            assertThat(taken.get()).isEqualTo(7);
        } finally {
            fixed.shutdownNow();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDrainWakesAboutAsManyProducersAsItMakesRoomFor(boolean intoArrayList) {
        int drains = 50;
        HybridQueue<Integer> queue = fullQueue(1);
        try (Crowd crowd = Crowd.of(200)) {
            List<Thread> producers = crowd.workers().stream()
                    .map(worker -> worker.call(Thread::currentThread))
                    .toList();
            List<CompletableFuture<Integer>> puts = crowd.workers().stream()
                    .map(worker -> worker.startUntilParked(() -> put(queue, 7)))
                    .toList();
            long parksBefore = Meters.parksOf(producers);

            for (int drained = 1; drained <= drains; drained++) {
                assertThat(queue.strongDrainTo(intoArrayList ? new ArrayList<>() : new ArrayList<>() {}, 1))
                        .isEqualTo(1);
                int expected = drained;
                Await.until(
                        () -> puts.stream().filter(CompletableFuture::isDone).count() == expected);
            }

            // A producer parks once more when it is done, and may park once for the lock.
            assertThat(Meters.parksOf(producers) - parksBefore).isLessThanOrEqualTo(3L * drains);
        }
    }

    @Test
    void aDrainIntoASlowTargetHoldsUpNobodyAndKeepsItsRoom() throws InterruptedException {
        HybridQueue<Integer> queue = fullQueue(2);
        List<Integer> slow = new ArrayList<>() {
            @Override
            public boolean add(Integer element) {
                released.join();
                return super.add(element);
            }
        };
        CompletableFuture<Integer> drained = other.startUntilParked(() -> queue.strongDrainTo(slow, 1));

        assertThat(queue.offer(7, 50, MILLISECONDS)).isFalse();
        assertThat(queue.asBlockingQueue().remainingCapacity()).isZero();
        assertThat(queue.poll(50, MILLISECONDS)).isEqualTo(1);
        assertThat(queue.poll(50, MILLISECONDS)).isNull();
        assertThat(queue.offer(7, 50, MILLISECONDS)).isTrue();

        released.complete(null);
        assertThat(drained.join()).isEqualTo(1);
        assertThat(queue.asBlockingQueue().remainingCapacity()).isEqualTo(1);
    }

    @Test
    void anInterruptEndsAWaitBehindASearchThatHoldsTheLock() {
        BlockingQueue<Integer> queue = fullQueue(1).asBlockingQueue();
        Object slowProbe = new Object() {
            @Override
            public boolean equals(Object element) {
                return released.join() != null;
            }

            @Override
            public int hashCode() {
                return 0;
            }
        };
        CompletableFuture<Boolean> search = other.startUntilParked(() -> queue.contains(slowProbe));
        assertThat(queue.poll()).isZero();

        for (Callable<?> wait : List.<Callable<?>>of(queue::take, () -> queue.offer(7, 1, MINUTES))) {
            try (Worker waiter = new Worker()) {
                CompletableFuture<?> result = waiter.startUntilParked(wait);
                waiter.interrupt();
                assertThatThrownBy(() -> result.get(1, MINUTES)).hasCauseInstanceOf(InterruptedException.class);
            }
        }
        assertThat(search).isNotDone();
    }

    private List<Integer> runInBothWorkersAndThen(Callable<Integer> wait, Callable<?> rescue) throws Exception {
        AtomicInteger started = new AtomicInteger();
        Callable<Integer> counted = () -> {
            started.incrementAndGet();
            return wait.call();
        };
        List<Future<Integer>> waits = List.of(pool.submit(counted), pool.submit(counted));
        Await.until(() -> started.get() == 2);
        // A wait for the task itself could run it on this thread.
        Future<?> rescued = pool.submit(rescue);
        Await.until(rescued::isDone);
        return List.of(waits.get(0).get(), waits.get(1).get());
    }

    private static HybridQueue<Integer> fullQueue(int capacity) {
        HybridQueue<Integer> queue = HybridQueue.bounded(capacity);
        IntStream.range(0, capacity).forEach(queue::strongEnqueue);
        return queue;
    }

    private static int put(HybridQueue<Integer> queue, int element) throws InterruptedException {
        queue.put(element);
        return element;
    }
}
