package io.mdt.runtime.ordered;

import static io.mdt.runtime.ordered.Assignment.concurrentOn;
import static io.mdt.runtime.ordered.Assignment.sequentialOn;
import static io.mdt.runtime.ordered.Op.ADD;
import static io.mdt.runtime.ordered.Op.READ;
import static io.mdt.runtime.ordered.Op.RESET;
import static io.mdt.runtime.ordered.Requests.heldUntil;
import static io.mdt.runtime.ordered.Requests.together;
import static io.mdt.runtime.ordered.WorkerThreads.SOON;
import static io.mdt.runtime.ordered.WorkerThreads.isAsleep;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.types.counter.PNCounter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What runs at the same time, and on which worker. */
@SuppressWarnings("FutureReturnValueIgnored")
class ParallelismTest {
    private final WorkerThreads threads = new WorkerThreads();
    private final List<CompletableFuture<Boolean>> replies = new ArrayList<>();

    @ParameterizedTest
    @EnumSource
    void eachPhaseRunsOnAllWorkersAtOnce(Waiting waiting) {
        try (EarlyScheduler<Op> scheduler = Op.scheduler(3).waiting(waiting).build()) {
            for (int phase = 0; phase < 100; phase++) {
                submitTogether(scheduler, phase % 2 == 0 ? ADD : READ, 3);
            }
            assertAllMet();
        }
    }

    @ParameterizedTest
    @EnumSource
    void independentSequentialClassesRunAtOnce(Waiting waiting) {
        RequestClasses<String> shards = RequestClasses.<String>builder()
                .sequential("left")
                .sequential("right")
                .build();
        try (EarlyScheduler<String> scheduler =
                EarlyScheduler.builder(shards).workers(2).waiting(waiting).build()) {
            Callable<Boolean> request = together(2);
            replies.add(scheduler.submit("left", request));
            replies.add(scheduler.submit("right", request));
            assertAllMet();
        }
    }

    @Test
    void sleepingWorkersWakeToSteal() {
        try (EarlyScheduler<Op> scheduler = allOnWorkerZero(4).build()) {
            for (int round = 0; round < 10; round++) {
                SOON.until(() -> threads.all().stream().allMatch(WorkerThreads::isAsleep));
                submitTogether(scheduler, READ, 4);
                assertAllMet();
            }
        }
    }

    @Test
    void sleepingWorkersWakeToStealWhatWasBehindASequentialRequest() {
        CountDownLatch gate = new CountDownLatch(1);
        try (EarlyScheduler<Op> scheduler = allOnWorkerZero(3).build()) {
            scheduler.submit(RESET, heldUntil(gate));
            submitTogether(scheduler, READ, 3);
            SOON.until(() -> isAsleep(threads.get(1)) && isAsleep(threads.get(2)));
            gate.countDown();
            assertAllMet();
        }
    }

    @Test
    void aWorkerStealsWhileItWaitsForOthers() {
        CountDownLatch gate = new CountDownLatch(1);
        try (EarlyScheduler<Op> scheduler = allOnWorkerZero(2).build()) {
            scheduler.submit(RESET, heldUntil(gate));
            submitTogether(scheduler, READ, 2);
            scheduler.quiesce(() -> true);
            SOON.until(() -> isAsleep(threads.get(1)));
            gate.countDown();
            assertAllMet();
        }
    }

    @Test
    void aWorkerStealsWhatItCanBeforeItEnds() {
        try (EarlyScheduler<Op> scheduler = allOnWorkerZero(2).build()) {
            SOON.until(() -> isAsleep(threads.get(1)));
            submitTogether(scheduler, READ, 2);
        }
        assertAllMet();
    }

    @ParameterizedTest
    @EnumSource(names = {"BARRIER", "SPINNING"})
    void withoutStealingTheWorkersOfAClassTakeTurns(Waiting waiting) {
        Map<Op, Assignment> mapping =
                Map.of(READ, concurrentOn(0, 2), ADD, sequentialOn(0, 2), RESET, sequentialOn(0, 2));
        List<CompletableFuture<Integer>> workers = new ArrayList<>();
        try (EarlyScheduler<Op> scheduler = Op.scheduler(3)
                .mapping(mapping)
                .waiting(waiting)
                .threadFactory(threads)
                .build()) {
            for (int request = 0; request < 6; request++) {
                workers.add(scheduler.submit(READ, threads::numberOfCaller));
            }
        }
        assertThat(workers.stream().map(CompletableFuture::join)).containsExactly(0, 2, 0, 2, 0, 2);
    }

    /** A reset is sequential, and a read comes after a fence. Neither meets any worker but the thief's victim. */
    @ParameterizedTest
    @EnumSource(names = {"RESET", "READ"})
    void aConflictingRequestOnOneWorkerWaitsForTheThiefAndSeesItsUpdate(Op later) throws Exception {
        PNCounter total = PNCounter.create();
        CountDownLatch started = new CountDownLatch(2);
        List<CountDownLatch> gates = List.of(new CountDownLatch(1), new CountDownLatch(1));
        AtomicInteger finished = new AtomicInteger();
        Callable<Integer> add = () -> {
            started.countDown();
            heldUntil(gates.get(threads.numberOfCaller())).call();
            total.weakIncrement();
            return finished.incrementAndGet();
        };
        try (EarlyScheduler<Op> scheduler = allOnWorkerZero(2).merging(total).build()) {
            scheduler.submit(ADD, add);
            scheduler.submit(ADD, add);
            heldUntil(started).call();
            CompletableFuture<Long> seen = scheduler.submit(later, total::weakValue);

            gates.get(0).countDown();
            SOON.until(() -> finished.get() == 1 && isAsleep(threads.get(0)));
            gates.get(1).countDown();

            assertThat(seen.join()).isEqualTo(2);
        }
    }

    private EarlyScheduler.Builder<Op> allOnWorkerZero(int workers) {
        return Op.scheduler(workers)
                .mapping(Map.of(READ, concurrentOn(0), ADD, concurrentOn(0), RESET, sequentialOn(0)))
                .waiting(Waiting.STEALING)
                .threadFactory(threads);
    }

    private void submitTogether(EarlyScheduler<Op> scheduler, Op op, int times) {
        Callable<Boolean> request = together(times);
        for (int time = 0; time < times; time++) {
            replies.add(scheduler.submit(op, request));
        }
    }

    private void assertAllMet() {
        assertThat(replies.stream().map(CompletableFuture::join)).containsOnly(true);
    }
}
