package io.mdt.types.queue;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.types.testing.Race;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A hybrid queue as the work queue of a {@code ThreadPoolExecutor}. */
class ThreadPoolTest {
    private final CountDownLatch gate = new CountDownLatch(1);
    private final Queue<Integer> ran = new ConcurrentLinkedQueue<>();
    private ThreadPoolExecutor pool;

    @AfterEach
    void endThePool() throws InterruptedException {
        pool.shutdownNow();
        assertThat(pool.awaitTermination(1, MINUTES)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void everyTaskRunsOnce(boolean bounded) throws InterruptedException {
        startPool(bounded ? HybridQueue.bounded(8) : HybridQueue.create(), 2, 3);
        pool.setRejectedExecutionHandler(new ThreadPoolExecutor.CallerRunsPolicy());

        Race.run(thread -> {
            for (int number = thread; number < 10_000; number += Race.THREADS) {
                pool.execute(task(number));
            }
        });
        finish();

        assertThat(ran.stream().sorted().toList())
                .isEqualTo(IntStream.range(0, 10_000).boxed().toList());
    }

    @Test
    void aRemovedTaskDoesNotRun() throws InterruptedException {
        List<FutureTask<Integer>> tasks = queueBehindABusyWorker(HybridQueue.create(), 3);

        assertThat(pool.remove(tasks.get(1))).isTrue();
        assertThat(pool.remove(tasks.get(1))).isFalse();
        finish();

        assertThat(ran).containsExactly(0, 2);
    }

    @Test
    void purgeFreesTheRoomOfCancelledTasks() throws InterruptedException {
        List<FutureTask<Integer>> tasks = queueBehindABusyWorker(HybridQueue.bounded(4), 4);
        tasks.get(1).cancel(false);
        tasks.get(3).cancel(false);

        pool.purge();
        pool.execute(task(4));
        pool.execute(task(5));
        finish();

        assertThat(ran).containsExactly(0, 2, 4, 5);
    }

    @Test
    void shutdownNowReturnsTheQueuedTasksAndThePendingOnes() {
        HybridQueue<Runnable> queue = HybridQueue.create();
        List<FutureTask<Integer>> tasks = queueBehindABusyWorker(queue, 2);
        Runnable pending = task(2);
        queue.newView().weakEnqueue(pending);

        assertThat(pool.shutdownNow()).containsExactly(tasks.get(0), tasks.get(1), pending);
        assertThat(ran).isEmpty();
    }

    @Test
    void aFullQueueMakesThePoolReject() throws InterruptedException {
        queueBehindABusyWorker(HybridQueue.bounded(2), 2);

        assertThatThrownBy(() -> pool.execute(task(2))).isInstanceOf(RejectedExecutionException.class);
        finish();

        assertThat(ran).containsExactly(0, 1);
    }

    @Test
    void aStartedWorkerRunsATaskThatWasEnqueuedWeakly() throws Exception {
        HybridQueue<Runnable> queue = HybridQueue.create();
        startPool(queue, 1, 1);
        pool.prestartAllCoreThreads();
        FutureTask<Integer> task = task(7);

        queue.weakEnqueue(task);

        assertThat(task.get()).isEqualTo(7);
    }

    private void startPool(HybridQueue<Runnable> queue, int coreThreads, int mostThreads) {
        pool = new ThreadPoolExecutor(coreThreads, mostThreads, 1, MINUTES, queue.asBlockingQueue());
    }

    private List<FutureTask<Integer>> queueBehindABusyWorker(HybridQueue<Runnable> queue, int count) {
        startPool(queue, 1, 1);
        pool.execute(new FutureTask<>(() -> gate.await(1, MINUTES)));
        List<FutureTask<Integer>> tasks =
                IntStream.range(0, count).mapToObj(this::task).toList();
        tasks.forEach(pool::execute);
        return tasks;
    }

    private FutureTask<Integer> task(int number) {
        return new FutureTask<>(() -> ran.add(number), number);
    }

    private void finish() throws InterruptedException {
        gate.countDown();
        pool.shutdown();
        assertThat(pool.awaitTermination(1, MINUTES)).isTrue();
    }
}
