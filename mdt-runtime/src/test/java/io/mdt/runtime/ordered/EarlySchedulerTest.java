package io.mdt.runtime.ordered;

import static com.google.common.util.concurrent.Uninterruptibles.awaitUninterruptibly;
import static io.mdt.runtime.ordered.Op.ADD;
import static io.mdt.runtime.ordered.Op.READ;
import static io.mdt.runtime.ordered.Op.RESET;
import static io.mdt.runtime.ordered.Requests.heldUntil;
import static io.mdt.runtime.ordered.WorkerThreads.SOON;
import static io.mdt.runtime.ordered.WorkerThreads.isAsleep;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.testing.GcFinalization;
import io.mdt.core.LocalView;
import io.mdt.core.Mergeable;
import io.mdt.types.counter.PNCounter;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Replies, failures, merges and the life cycle. */
@SuppressWarnings("FutureReturnValueIgnored")
class EarlySchedulerTest {
    private final PNCounter total = PNCounter.create();
    private final WorkerThreads threads = new WorkerThreads();
    private final CountDownLatch gate = new CountDownLatch(1);

    @ParameterizedTest
    @EnumSource
    void aRequestThatThrowsFailsItsOwnFutureAndReleasesItsPeers(Op op) {
        IOException checked = new IOException("checked");
        Error error = new AssertionError("error");
        try (EarlyScheduler<Op> scheduler = Op.scheduler(3).merging(total).build()) {
            CompletableFuture<Object> first = scheduler.submit(op, () -> {
                total.weakIncrement();
                throw checked;
            });
            CompletableFuture<Object> second = scheduler.submit(op, () -> {
                throw error;
            });

            assertThat(scheduler.submit(RESET, total::weakValue).join()).isEqualTo(1);
            assertThatThrownBy(first::join).cause().isSameAs(checked);
            assertThatThrownBy(second::join).cause().isSameAs(error);
        }
    }

    @Test
    void aReplyMayBeNull() {
        try (EarlyScheduler<Op> scheduler = Op.scheduler(1).build()) {
            assertThat(scheduler.<String>submit(READ, () -> null).join()).isNull();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aCancelledRequestStillRuns(Op op) {
        try (EarlyScheduler<Op> scheduler = Op.scheduler(2).build()) {
            scheduler.submit(RESET, heldUntil(gate));
            assertThat(scheduler.submit(op, total::strongIncrement).cancel(true))
                    .isTrue();
            gate.countDown();
        }
        assertThat(total.sum()).isEqualTo(1);
    }

    @ParameterizedTest
    @EnumSource
    void anInterruptReachesNoLaterRequestAndLetsTheWorkerSleep(Op op) {
        Callable<Boolean> interrupt = () -> {
            boolean found = Thread.currentThread().isInterrupted();
            Thread.currentThread().interrupt();
            return found;
        };
        try (EarlyScheduler<Op> scheduler =
                Op.scheduler(1).threadFactory(threads).build()) {
            scheduler.submit(RESET, heldUntil(gate));
            scheduler.submit(op, interrupt);
            CompletableFuture<Boolean> found = scheduler.submit(op, interrupt);
            gate.countDown();

            assertThat(found.join()).isFalse();
            SOON.until(() -> isAsleep(threads.get(0)) && !threads.get(0).isInterrupted());
        }
    }

    @Test
    void theFirstRequestSeesWhatWasPendingWhenTheSchedulerWasBuilt() {
        total.weakAdd(5);
        try (EarlyScheduler<Op> scheduler = Op.scheduler(2).merging(total).build()) {
            assertThat(scheduler.submit(READ, total::weakValue).join()).isEqualTo(5);
        }
    }

    @ParameterizedTest
    @EnumSource
    void everyWorkerSeesAReset(Waiting waiting) {
        List<CompletableFuture<Long>> reads = new ArrayList<>();
        try (EarlyScheduler<Op> scheduler =
                Op.scheduler(3).waiting(waiting).merging(total).build()) {
            submitAdds(scheduler, 6);
            for (Op op : List.of(READ, READ, READ, RESET, READ, READ, READ)) {
                reads.add(scheduler.submit(op, op == READ ? total::weakValue : total::sumThenReset));
            }
        }
        assertThat(reads.stream().map(CompletableFuture::join)).containsExactly(6L, 6L, 6L, 6L, 0L, 0L, 0L);
    }

    @Test
    void aMergeThatThrowsIsLoggedAndStopsNothing() {
        List<Throwable> logged = new CopyOnWriteArrayList<>();
        Logger logger = Logger.getLogger("io.mdt");
        logger.setFilter(entry -> !logged.add(entry.getThrown()));
        try (EarlyScheduler<Op> scheduler =
                Op.scheduler(2).merging(new Unmergeable(), total).build()) {
            submitAdds(scheduler, 4);
            assertThat(scheduler.submit(READ, total::weakValue).join()).isEqualTo(4);
        } finally {
            logger.setFilter(null);
        }
        assertThat(logged).isNotEmpty().hasOnlyElementsOfType(UnsupportedOperationException.class);
    }

    @ParameterizedTest
    @EnumSource
    void afterQuiesceEveryEarlierRequestHasRepliedAndIsMerged(Waiting waiting) {
        try (EarlyScheduler<Op> scheduler =
                Op.scheduler(4).waiting(waiting).merging(total).build()) {
            for (int round = 1; round <= 50; round++) {
                List<CompletableFuture<?>> replies = new ArrayList<>();
                replies.add(scheduler.submit(RESET, () -> true));
                replies.addAll(submitAdds(scheduler, 5));
                scheduler.quiesce();

                assertThat(replies).allMatch(CompletableFuture::isDone);
                assertThat(total.strongValue()).isEqualTo(5L * round);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void quiesceWaitsForTheReplyAndNotJustTheRequest(Op op) {
        CountDownLatch replying = new CountDownLatch(1);
        CountDownLatch mayFinish = new CountDownLatch(1);
        AtomicBoolean replied = new AtomicBoolean();
        try (EarlyScheduler<Op> scheduler =
                Op.scheduler(2).threadFactory(threads).build()) {
            scheduler.submit(op, heldUntil(gate)).thenRun(() -> {
                replying.countDown();
                awaitUninterruptibly(mayFinish);
                replied.set(true);
            });
            CompletableFuture<Boolean> seen = scheduler.quiesce(replied::get);
            gate.countDown();
            awaitUninterruptibly(replying);
            SOON.until(() -> threads.all().stream().anyMatch(WorkerThreads::isAsleep));
            mayFinish.countDown();

            assertThat(seen.join()).isTrue();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aSnapshotHoldsAllEarlierRequestsAndNoLaterOne(Waiting waiting) {
        List<CompletableFuture<Long>> snapshots = new ArrayList<>();
        try (EarlyScheduler<Op> scheduler =
                Op.scheduler(4).waiting(waiting).merging(total).build()) {
            for (int round = 0; round < 4; round++) {
                submitAdds(scheduler, 25);
                snapshots.add(scheduler.quiesce(total::sum));
            }
        }
        assertThat(snapshots.stream().map(CompletableFuture::join)).containsExactly(25L, 50L, 75L, 100L);
    }

    @ParameterizedTest
    @EnumSource
    void closeRunsAndMergesEverythingAndKeepsAnInterrupt(Waiting waiting) {
        EarlyScheduler<Op> scheduler = Op.scheduler(3)
                .waiting(waiting)
                .merging(total)
                .threadFactory(threads)
                .build();
        List<CompletableFuture<?>> replies = submitAdds(scheduler, 200);

        Thread.currentThread().interrupt();
        scheduler.close();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(replies).allMatch(CompletableFuture::isDone);
        assertThat(total.strongValue()).isEqualTo(200);
        assertThat(threads.all()).hasSize(3).noneMatch(Thread::isAlive);
    }

    @Test
    void aClosedSchedulerRefusesEverythingButClose() {
        EarlyScheduler<Op> scheduler = Op.scheduler(2).build();
        scheduler.close();
        scheduler.close();

        assertThatThrownBy(() -> scheduler.submit(READ, () -> 1)).isInstanceOf(RejectedExecutionException.class);
        assertThatThrownBy(scheduler::quiesce).isInstanceOf(RejectedExecutionException.class);
    }

    @Test
    void aRequestCannotCallItsOwnScheduler() {
        try (EarlyScheduler<Op> scheduler = Op.scheduler(2).build()) {
            List<Runnable> calls = List.of(() -> scheduler.submit(READ, () -> 1), scheduler::quiesce, scheduler::close);
            for (Runnable call : calls) {
                CompletableFuture<Boolean> reply = scheduler.submit(READ, () -> {
                    call.run();
                    return true;
                });
                assertThatThrownBy(reply::join).hasCauseInstanceOf(IllegalStateException.class);
            }
        }
    }

    @Test
    void ifAThreadCannotStartTheOthersEnd() {
        ThreadFactory secondIsRunning =
                body -> threads.all().isEmpty() ? threads.newThread(body) : Thread.currentThread();

        assertThatThrownBy(Op.scheduler(2).threadFactory(secondIsRunning)::build)
                .isInstanceOf(IllegalThreadStateException.class);
        SOON.until(() -> threads.get(0).getState() == Thread.State.TERMINATED);
    }

    @Test
    void nothingOfAFinishedRequestIsKept() {
        try (EarlyScheduler<Op> scheduler = Op.scheduler(2).build()) {
            List<WeakReference<Object>> references = new ArrayList<>();
            for (Op op : Op.values()) {
                references.addAll(submitAndForget(scheduler, op));
            }
            scheduler.quiesce();
            references.forEach(GcFinalization::awaitClear);
        }
    }

    private static List<WeakReference<Object>> submitAndForget(EarlyScheduler<Op> scheduler, Op op) {
        Object result = new Object();
        Exception failure = new IOException();
        scheduler.submit(op, () -> result);
        scheduler.submit(op, () -> {
            throw failure;
        });
        return List.of(new WeakReference<>(result), new WeakReference<>(failure));
    }

    private List<CompletableFuture<?>> submitAdds(EarlyScheduler<Op> scheduler, int count) {
        List<CompletableFuture<?>> replies = new ArrayList<>();
        for (int request = 0; request < count; request++) {
            replies.add(scheduler.submit(ADD, () -> {
                total.weakIncrement();
                return true;
            }));
        }
        return replies;
    }

    private static final class Unmergeable implements Mergeable<LocalView> {
        @Override
        public LocalView local() {
            throw new UnsupportedOperationException();
        }

        @Override
        public LocalView newView() {
            throw new UnsupportedOperationException();
        }

        @Override
        public void mergeAll() {
            throw new UnsupportedOperationException();
        }
    }
}
