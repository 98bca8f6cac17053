package io.mdt.runtime.keyed;

import static io.mdt.runtime.keyed.Fixture.SOON;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CyclicBarrier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BalancingTest {
    @RegisterExtension
    final Fixture fixture = new Fixture();

    @ParameterizedTest
    @EnumSource(names = {"SHARED_QUEUE", "RECEIVER_INITIATED", "HYBRID"})
    void lightKeyLeavesABlockedWorkerForAParkedOne(Balancing balancing) {
        KeyedExecutor pool = fixture.start(fixture.builder(2).balancing(balancing));
        int blocked = fixture.threads.indexOf(fixture.block(pool, 0).awaitStart());
        Thread idle = fixture.threads.get(1 - blocked);
        SOON.until(() -> Fixture.isParked(idle));

        TaskOptions weightless = TaskOptions.DEFAULT.withPenalty(Integer.MAX_VALUE);

        assertThat(pool.call(2 + blocked, weightless, Thread::currentThread).join())
                .isSameAs(idle);
    }

    @ParameterizedTest
    @EnumSource(names = {"SHARED_QUEUE", "RECEIVER_INITIATED", "HYBRID"})
    void keysOfOneHomeThatWaitForEachOtherGetAWorkerEach(Balancing balancing) {
        int workers = 4;
        KeyedExecutor pool = fixture.start(fixture.builder(workers).balancing(balancing));
        CyclicBarrier barrier = new CyclicBarrier(workers);
        for (int round = 0; round < 60; round++) {
            if (round % 10 == 0) {
                fixture.awaitAllParked();
            }
            List<CompletableFuture<Integer>> arrivals = IntStream.range(0, workers)
                    .mapToObj(index -> pool.call(index * workers, () -> barrier.await(1, MINUTES)))
                    .toList();

            assertThat(arrivals.stream().map(CompletableFuture::join)).containsExactlyInAnyOrder(0, 1, 2, 3);
        }
    }

    @Test
    void senderHandsASpareKeyToAParkedWorker() {
        KeyedExecutor pool = fixture.start(fixture.builder(2).balancing(Balancing.SENDER_INITIATED));

        assertThat(workerOfSpareKey(pool, TaskOptions.DEFAULT)).isEqualTo(1);
        assertThat(pool.stats().steals()).isEqualTo(1);
    }

    @Test
    void senderKeepsAKeyWithAPenalty() {
        KeyedExecutor pool = fixture.start(fixture.builder(2).balancing(Balancing.SENDER_INITIATED));

        assertThat(workerOfSpareKey(pool, TaskOptions.DEFAULT.withPenalty(1_000)))
                .isZero();
    }

    @Test
    void pinnedKeyWaitsForItsWorker() {
        KeyedExecutor pool = fixture.start(fixture.builder(2).balancing(Balancing.PINNED));

        assertThat(workerOfSpareKey(pool, TaskOptions.DEFAULT)).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void idleWorkersParkAgainAfterWorkAndInterrupts(Balancing balancing) {
        KeyedExecutor pool = fixture.start(fixture.builder(3).balancing(balancing));
        for (int key = 0; key < 3; key++) {
            fixture.awaitAllParked();
            fixture.threads.forEach(Thread::interrupt);
            SOON.until(() -> fixture.threads.stream().noneMatch(Thread::isInterrupted));

            assertThat(pool.call(key, Thread::interrupted).join()).isFalse();
        }
        fixture.awaitAllParked();
    }

    @Test
    void eachWorkerPinsItselfOnceBeforeAnyTask() {
        List<Thread> pinners = new CopyOnWriteArrayList<>();
        Map<Integer, Thread> byNumber = new ConcurrentHashMap<>();
        KeyedExecutor pool = fixture.start(fixture.builder(3).pinning(worker -> {
            pinners.add(Thread.currentThread());
            byNumber.put(worker, Thread.currentThread());
            return worker - 1;
        }));

        assertThat(pool.call(0, pinners::size).join()).isEqualTo(3);
        pool.close();
        assertThat(pinners).hasSize(3);
        assertThat(List.of(byNumber.get(0), byNumber.get(1), byNumber.get(2))).isEqualTo(fixture.threads);
    }

    /** Has the first worker find two keys waiting while the second is parked, and returns who ran the later one. */
    private int workerOfSpareKey(KeyedExecutor pool, TaskOptions options) {
        Blocker blocker = fixture.block(pool, 0);
        pool.execute(2, () -> {});
        CompletableFuture<Thread> spare = pool.call(4, options, Thread::currentThread);
        assertThat(pool.stats().queueLengths()).containsExactly(2L, 0L);
        SOON.until(() -> Fixture.isParked(fixture.threads.get(1)));
        blocker.release();
        Thread ranSpare = spare.join();
        pool.close();
        return fixture.threads.indexOf(ranSpare);
    }
}
