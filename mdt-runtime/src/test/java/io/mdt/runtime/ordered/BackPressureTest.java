package io.mdt.runtime.ordered;

import static io.mdt.runtime.ordered.Op.ADD;
import static io.mdt.runtime.ordered.Op.READ;
import static io.mdt.runtime.ordered.Op.RESET;
import static io.mdt.runtime.ordered.Requests.heldUntil;
import static io.mdt.runtime.ordered.WorkerThreads.SOON;
import static io.mdt.runtime.ordered.WorkerThreads.isAsleep;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.runtime.internal.Waits;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@SuppressWarnings("FutureReturnValueIgnored")
class BackPressureTest {
    private final CountDownLatch gate = new CountDownLatch(1);

    /** The request that is held keeps its place in the queue, since it is sequential. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 8})
    void aSubmitterWaitsWhileTheQueueIsFull(int capacity) throws InterruptedException {
        AtomicInteger accepted = new AtomicInteger();
        try (EarlyScheduler<Op> scheduler = Op.scheduler(1).capacity(capacity).build()) {
            Thread submitter = new Thread(() -> {
                for (int request = 0; request < 20; request++) {
                    scheduler.submit(RESET, heldUntil(gate));
                    accepted.incrementAndGet();
                }
            });
            submitter.start();
            SOON.until(() -> isAsleep(submitter));
            assertThat(accepted).hasValue(capacity);

            gate.countDown();
            submitter.join();
            assertThat(accepted).hasValue(20);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 7, 8})
    void theLastPlaceInAQueueTakesARequestAndItsFence(int capacity) {
        List<Integer> ran = new ArrayList<>();
        try (EarlyScheduler<Op> scheduler = Op.scheduler(1).capacity(capacity).build()) {
            scheduler.submit(READ, () -> true).join();
            scheduler.submit(RESET, heldUntil(gate));
            IntStream.range(1, capacity - 1).forEach(place -> scheduler.submit(READ, () -> ran.add(place)));
            scheduler.submit(ADD, () -> ran.add(capacity - 1));
            gate.countDown();
        }
        assertThat(ran).isEqualTo(IntStream.range(1, capacity).boxed().toList());
    }

    /** Worker 0 has room and worker 1 has none, so a meeting or a fence that was half queued would hang the first. */
    @ParameterizedTest
    @EnumSource(names = {"ADD", "RESET"})
    void aSubmitterThatIsInterruptedQueuesNothing(Op refused) {
        AtomicBoolean ran = new AtomicBoolean();
        try (EarlyScheduler<Op> scheduler =
                Op.scheduler(2).capacity(1).waiting(Waiting.BARRIER).build()) {
            scheduler.submit(READ, () -> true);
            scheduler.submit(READ, heldUntil(gate));
            scheduler.submit(READ, () -> true).join();
            CompletableFuture<Boolean> queued = scheduler.submit(READ, () -> true);

            Thread.currentThread().interrupt();
            assertThatThrownBy(() -> scheduler.submit(refused, () -> ran.getAndSet(true)))
                    .isInstanceOf(RejectedExecutionException.class)
                    .hasCauseInstanceOf(InterruptedException.class);
            assertThat(Thread.interrupted()).isTrue();

            gate.countDown();
            assertThat(scheduler.submit(refused, queued::isDone).join()).isTrue();
        }
        assertThat(ran).isFalse();
    }

    @Test
    void aSubmitterSleepsUntilThereIsRoomForOneRequest() throws Exception {
        CountDownLatch firstGate = new CountDownLatch(1);
        try (EarlyScheduler<Op> scheduler = Op.scheduler(1).capacity(8).build()) {
            scheduler.submit(RESET, heldUntil(firstGate));
            CompletableFuture<Boolean> second = scheduler.submit(RESET, heldUntil(gate));
            IntStream.range(2, 8).forEach(place -> scheduler.submit(RESET, () -> true));
            Thread submitter = new Thread(() -> scheduler.submit(RESET, () -> true));
            submitter.start();
            Waits.awaitUnbrokenSleep(submitter);
            firstGate.countDown();
            submitter.join();

            assertThat(second).isNotDone();
            gate.countDown();
        }
    }

    @Test
    void aSubmitterThatHasWaitedForRoomDoesNotOvertakeThoseWhoWaitedForIt() throws Exception {
        for (int round = 0; round < 20; round++) {
            CountDownLatch firstGate = new CountDownLatch(1);
            AtomicInteger ran = new AtomicInteger();
            try (EarlyScheduler<Op> scheduler = Op.scheduler(1).capacity(1).build()) {
                scheduler.submit(RESET, heldUntil(firstGate));
                Thread producer = new Thread(
                        () -> IntStream.range(0, 20).forEach(request -> scheduler.submit(RESET, ran::incrementAndGet)));
                producer.start();
                SOON.until(() -> isAsleep(producer));
                FutureTask<Integer> snapshot =
                        new FutureTask<>(() -> scheduler.quiesce(ran::get).join());
                Thread observer = new Thread(snapshot);
                observer.start();
                SOON.until(() -> LockSupport.getBlocker(observer) instanceof AbstractQueuedSynchronizer);
                firstGate.countDown();
                producer.join();

                assertThat(snapshot.get()).isEqualTo(1);
            }
        }
    }

    @Test
    void submittersAndACloserLetAForkJoinPoolAddAWorker() throws Exception {
        AtomicInteger ran = new AtomicInteger();
        EarlyScheduler<Op> busy = Op.scheduler(1).build();
        CompletableFuture<Boolean> held = busy.submit(RESET, heldUntil(gate));
        try (EarlyScheduler<Op> full = Op.scheduler(1).capacity(1).build()) {
            full.submit(RESET, heldUntil(gate));
            Callable<?> submit = () -> full.submit(RESET, ran::incrementAndGet);
            Waits.runOnPoolOfOne(List.of(submit, submit, Executors.callable(busy::close)), gate::countDown);
        }

        assertThat(held.join()).isTrue();
        assertThat(ran).hasValue(2);
    }

    @Test
    void anInterruptedSubmitterThatNeedNotWaitIsAccepted() {
        try (EarlyScheduler<Op> scheduler = Op.scheduler(1).build()) {
            Thread.currentThread().interrupt();
            CompletableFuture<String> reply = scheduler.submit(READ, () -> "read");
            assertThat(Thread.interrupted()).isTrue();
            assertThat(reply.join()).isEqualTo("read");
        }
    }

    @ParameterizedTest
    @EnumSource
    void severalSubmittersMakeOneLog(Waiting waiting) throws InterruptedException {
        int[] resets = {0};
        try (EarlyScheduler<Op> scheduler =
                Op.scheduler(3).capacity(1).waiting(waiting).build()) {
            Runnable submit = () -> {
                for (int round = 0; round < 50; round++) {
                    scheduler.submit(ADD, () -> true);
                    scheduler.submit(READ, () -> true);
                    scheduler.submit(RESET, () -> resets[0]++);
                }
            };
            List<Thread> submitters =
                    Stream.generate(() -> new Thread(submit)).limit(3).toList();
            submitters.forEach(Thread::start);
            for (Thread submitter : submitters) {
                submitter.join();
            }
        }
        assertThat(resets[0]).isEqualTo(150);
    }
}
