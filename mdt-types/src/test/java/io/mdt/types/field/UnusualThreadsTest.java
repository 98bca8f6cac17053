package io.mdt.types.field;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.core.LocalView;
import io.mdt.testing.LookalikeThread;
import io.mdt.types.testing.Await;
import io.mdt.types.testing.DataType;
import io.mdt.types.testing.ForEachType;
import io.mdt.types.testing.Subject;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Threads that defeat the usual ways to find per-thread state: a {@code ThreadLocal}, or a map by thread or id. */
class UnusualThreadsTest {
    /** The common pool clears the thread-locals of a worker that runs out of tasks. */
    @ForEachType
    void aCommonPoolWorkerKeepsOneViewAcrossIdleGaps(DataType type) {
        Subject subject = type.create();
        Set<Thread> workers = ConcurrentHashMap.newKeySet();
        Set<LocalView> views = ConcurrentHashMap.newKeySet();
        AtomicInteger numbers = new AtomicInteger();
        ForkJoinPool pool = ForkJoinPool.commonPool();

        for (int burst = 0; burst < 100; burst++) {
            Phaser done = new Phaser(1_000);
            for (int task = 0; task < 1_000; task++) {
                pool.execute(() -> {
                    subject.operations().weakUpdate(numbers.getAndIncrement());
                    workers.add(Thread.currentThread());
                    views.add(subject.object().local());
                    done.arrive();
                });
            }
            Await.until(() -> done.getPhase() == 1 && pool.isQuiescent());
        }

        assertThat(subject.exactCount()).isEqualTo(100_000);
        assertThat(views).hasSameSizeAs(workers);
    }

    @ForEachType
    void threadsThatClaimToBeEqualHaveSeparateViews(DataType type) throws InterruptedException {
        Subject subject = type.create();
        Set<LocalView> views = ConcurrentHashMap.newKeySet();
        AtomicInteger numbers = new AtomicInteger();
        Phaser allHaveViews = new Phaser(8);
        Runnable work = () -> {
            views.add(subject.object().local());
            allHaveViews.arriveAndAwaitAdvance();
            int first = numbers.getAndAdd(10_000);
            subject.operations().weakUpdates(first, first + 10_000);
            views.add(subject.object().local());
        };

        Threads.runToTheEnd(Stream.<Thread>generate(() -> new LookalikeThread(work))
                .limit(8)
                .toList());

        assertThat(views).hasSize(8);
        assertThat(subject.exactCount()).isEqualTo(80_000);
    }
}
