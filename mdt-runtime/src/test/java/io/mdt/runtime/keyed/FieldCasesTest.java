package io.mdt.runtime.keyed;

import static com.google.common.util.concurrent.Uninterruptibles.awaitUninterruptibly;
import static com.google.common.util.concurrent.Uninterruptibles.joinUninterruptibly;
import static io.mdt.runtime.keyed.Fixture.SOON;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.runtime.internal.Sleeper;
import io.mdt.runtime.keyed.KeyedExecutor.WhenFull;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Ways in which other keyed executors have failed their users. */
class FieldCasesTest {
    @RegisterExtension
    final Fixture fixture = new Fixture();

    @ParameterizedTest
    @EnumSource
    void taskSubmittedAsItsKeyRunsEmptyRunsOnce(Balancing balancing) {
        KeyedExecutor pool = fixture.start(fixture.builder(2).balancing(balancing));
        int[] runs = new int[5_000];
        Semaphore ending = new Semaphore(0);
        for (int index = 0; index < runs.length; index++) {
            int task = index;
            pool.execute("key", () -> {
                runs[task]++;
                ending.release();
            });
            // A submitter that parked would come too late for the race.
            if (!Sleeper.spin(ending::tryAcquire, MICROSECONDS.toNanos(20))) {
                ending.acquireUninterruptibly();
            }
        }
        pool.close();

        assertThat(runs).containsOnly(1);
    }

    @Test
    void keyGoesOnInOrderAfterAFailureACancellationAndARejection() {
        KeyedExecutor pool = fixture.start(fixture.builder(2).capacity(4, WhenFull.REJECT));
        List<String> ran = new ArrayList<>();
        RuntimeException failure = new IllegalStateException();
        Blocker blocker = fixture.block(pool, "key");

        pool.execute("key", () -> {
            throw failure;
        });
        pool.execute("key", () -> ran.add("after the failure"));
        pool.call("key", () -> ran.add("cancelled")).cancel(true);
        Future<Boolean> last = pool.call("key", () -> ran.add("after the cancellation"));
        assertThatThrownBy(() -> pool.execute("key", () -> ran.add("rejected")))
                .isInstanceOf(RejectedExecutionException.class);
        blocker.release();
        SOON.until(last::isDone);
        pool.execute("key", () -> ran.add("after the rejection"));
        pool.close();

        assertThat(ran).containsExactly("after the failure", "after the cancellation", "after the rejection");
        assertThat(fixture.takeFailures()).containsExactly(failure);
    }

    @ParameterizedTest
    @EnumSource
    void endlessKeyHoldsUpAnotherForOneBatchAtMost(Balancing balancing) {
        KeyedExecutor pool = fixture.start(fixture.builder(1).balancing(balancing));
        AtomicInteger endlessRuns = new AtomicInteger();
        CompletableFuture<Integer> runsBeforeOther = new CompletableFuture<>();
        Runnable endless = new Runnable() {
            @Override
            public void run() {
                if (endlessRuns.incrementAndGet() == 1) {
                    pool.execute("other", () -> runsBeforeOther.complete(endlessRuns.get()));
                }
                if (!runsBeforeOther.isDone()) {
                    pool.execute("endless", this);
                }
            }
        };
        Blocker blocker = fixture.block(pool, "start");
        for (int task = 0; task < 100; task++) {
            pool.execute("endless", endless);
        }
        blocker.release();

        assertThat(runsBeforeOther.join()).isEqualTo(10);
        pool.call("endless", () -> "drained").join();
    }

    @ParameterizedTest
    @EnumSource
    void taskThatRacesWithShutdownIsRunRejectedOrHandedBack(Balancing balancing) {
        for (int round = 0; round < 40; round++) {
            KeyedExecutor.Builder builder = fixture.builder(2).balancing(balancing);
            if (round % 4 >= 2) {
                builder.capacity(3, WhenFull.BLOCK);
            }
            raceWithShutdown(fixture.start(builder), round % 2 == 0);
        }
    }

    private static void raceWithShutdown(KeyedExecutor pool, boolean now) {
        CountDownLatch underWay = new CountDownLatch(20);
        List<Submitter> submitters = IntStream.range(0, 3)
                .mapToObj(key -> new Submitter(pool, key, underWay))
                .toList();
        List<Thread> threads = submitters.stream().map(Thread::new).toList();
        threads.forEach(Thread::start);
        awaitUninterruptibly(underWay);

        List<Runnable> handedBack = now ? pool.shutdownNow() : List.of();
        pool.close();
        threads.forEach(thread -> joinUninterruptibly(thread));
        handedBack.forEach(Runnable::run);

        for (Submitter submitter : submitters) {
            assertThat(submitter.ran).isEqualTo(submitter.accepted);
        }
    }

    /** Submits to one key until it is rejected. Its lists are read once its thread and the workers have ended. */
    private static final class Submitter implements Runnable {
        final List<Integer> accepted = new ArrayList<>();
        final List<Integer> ran = new ArrayList<>();

        private final KeyedExecutor pool;
        private final int key;
        private final CountDownLatch underWay;

        Submitter(KeyedExecutor pool, int key, CountDownLatch underWay) {
            this.pool = pool;
            this.key = key;
            this.underWay = underWay;
        }

        @Override
        public void run() {
            while (accepted.size() < 5_000 && trySubmit(accepted.size())) {
                accepted.add(accepted.size());
                underWay.countDown();
            }
        }

        private boolean trySubmit(int task) {
            try {
                pool.execute(key, () -> ran.add(task));
                return true;
            } catch (RejectedExecutionException rejected) {
                return false;
            }
        }
    }
}
