package io.mdt.runtime.stage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.runtime.internal.Waits;
import io.mdt.runtime.keyed.Balancing;
import io.mdt.runtime.keyed.KeyedExecutor;
import io.mdt.runtime.keyed.KeyedExecutor.WhenFull;
import io.mdt.types.counter.PCounter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Handlers and tasks that feed or close another pipeline, whose stages need the very workers that they occupy. */
class BranchingTest extends PipelineFixture {
    private static final List<Integer> EVENTS = range(0, 2_000);

    @ParameterizedTest
    @CsvSource({"1, true", "1, false", "2, false", "4, false"})
    void allThatAHandlerPutsIntoABranchArrivesInBoundedMemory(int workers, boolean serial) throws Exception {
        KeyedExecutor executor = executor(workers);
        AtomicInteger waiting = new AtomicInteger();
        AtomicInteger mostWaiting = new AtomicInteger();
        Pipeline<Integer> branch = numbersOn(executor)
                .end(Stage.serial("branch").capacity(16), batch -> {
                    waiting.addAndGet(-batch.size());
                    handled.addAll(batch);
                });
        Pipeline<Integer> trunk = numbersOn(executor)
                .end(serial ? Stage.serial("trunk") : Stage.parallel("trunk"), batch -> {
                    for (Integer event : batch) {
                        branch.put(event);
                        mostWaiting.accumulateAndGet(waiting.incrementAndGet(), Math::max);
                    }
                });
        putAll(trunk, range(0, 20_000));
        trunk.close();
        branch.close();

        assertThat(handled.stream().sorted().toList()).isEqualTo(range(0, 20_000));
        // A full queue, and a batch that was taken from it and is not counted yet.
        assertThat(mostWaiting).hasValueLessThanOrEqualTo(32);
    }

    @ParameterizedTest
    @EnumSource
    void aKeyedTaskMayFeedAndCloseAPipelineOnItsOnlyWorker(Balancing balancing) throws Exception {
        KeyedExecutor executor = executor(KeyedExecutor.builder().workers(1).balancing(balancing));
        Pipeline<Integer> pipeline = numbersOn(executor)
                .then(Stage.parallel("first").capacity(4), forward())
                .then(Stage.serial("disk").capacity(4).blocking(1), forward())
                .end(Stage.serial("last").capacity(4), handled::addAll);
        CompletableFuture<List<Long>> tasksLeft = executor.call("key", () -> {
            putAll(pipeline, EVENTS);
            pipeline.close();
            return executor.stats().queueLengths();
        });

        assertThat(tasksLeft.get().get(0)).isLessThanOrEqualTo(2);
        assertThat(handled).isEqualTo(EVENTS);
    }

    @Test
    void aWorkerServesAPipelineThatItWaitsForThroughABlockingStage() throws Exception {
        KeyedExecutor executor = executor(1);
        assertATaskGetsThrough(
                executor, numbersOn(executor), Stage.serial("middle").blocking(1));
    }

    @Test
    void aWorkerServesAPipelineThatItWaitsForThroughAnotherExecutor() throws Exception {
        assertATaskGetsThrough(executor(1), numbersOn(executor(1)), Stage.serial("middle"));
    }

    @Test
    void tasksOfTwoExecutorsMayEachFeedAPipelineOnTheOther() throws Exception {
        List<KeyedExecutor> executors = List.of(executor(1), executor(1));
        CountDownLatch bothRun = new CountDownLatch(2);
        List<CompletableFuture<Boolean>> tasks = new ArrayList<>();
        for (int index = 0; index < 2; index++) {
            Pipeline<Integer> onTheOther =
                    numbersOn(executors.get(1 - index)).end(Stage.serial("s").capacity(2), handled::addAll);
            tasks.add(executors.get(index).call("key", () -> {
                bothRun.countDown();
                bothRun.await();
                putAll(onTheOther, EVENTS);
                onTheOther.close();
                return true;
            }));
        }
        tasks.forEach(CompletableFuture::join);

        assertThat(handled).hasSize(2 * EVENTS.size());
    }

    /** The worker that waits in the middle must not run the source, whose events could only overfill the middle. */
    @Test
    void aChainAcrossExecutorsKeepsItsBounds() throws Exception {
        KeyedExecutor near = executor(1);
        KeyedExecutor far = executor(KeyedExecutor.builder().workers(2).balancing(Balancing.SHARED_QUEUE));
        Stage narrow = Stage.serial("s").capacity(1);
        AtomicInteger forwarded = new AtomicInteger();
        CompletableFuture<Thread> nearWorker = new CompletableFuture<>();
        Pipeline<Integer> sink = numbersOn(far).end(narrow, this::holdThenRecord);
        Pipeline<Integer> middle = numbersOn(near).end(narrow, batch -> {
            nearWorker.complete(Thread.currentThread());
            putAll(sink, batch);
        });
        Pipeline<Integer> source = numbersOn(near).end(narrow, batch -> {
            putAll(middle, batch);
            forwarded.addAndGet(batch.size());
        });
        putAll(sink, range(0, 2));
        held.await();
        middle.put(2);
        Thread waiting = nearWorker.get();
        CompletableFuture<Thread> farWorker = new CompletableFuture<>();
        CompletableFuture<Boolean> fed = far.call("key", () -> {
            farWorker.complete(Thread.currentThread());
            putAll(source, range(3, 100));
            return true;
        });
        Waits.awaitUnbrokenSleep(farWorker.get());
        Waits.awaitUnbrokenSleep(waiting);
        int forwardedWhileHeld = forwarded.get();
        release.countDown();
        fed.get();
        source.close();
        middle.close();
        sink.close();

        assertThat(forwardedWhileHeld).isLessThanOrEqualTo(1);
        assertThat(handled).isEqualTo(range(0, 100));
    }

    @Test
    void stagesPassTheCapacityOfAnExecutorThatBlocks() throws Exception {
        KeyedExecutor executor = executor(KeyedExecutor.builder().workers(1).capacity(1, WhenFull.BLOCK));
        occupy(executor);
        executor.execute(() -> {});
        Pipeline<Integer> pipeline = numbersOn(executor).end(Stage.serial("s"), handled::addAll);

        assertThat(pipeline.offer(0)).isTrue();
        release.countDown();
        pipeline.close();
        assertThat(handled).containsExactly(0);
    }

    @ParameterizedTest
    @EnumSource
    void aSerialBranchSeesItsEarlierWeakUpdatesWhicheverWorkerRunsIt(Balancing balancing) throws Exception {
        PCounter count = PCounter.create();
        KeyedExecutor executor =
                executor(KeyedExecutor.builder().workers(3).balancing(balancing).merging(count));
        Pipeline<Integer> branch = numbersOn(executor)
                .end(Stage.serial("count").capacity(2).maxBatch(1), batch -> {
                    handled.add((int) count.weakValue());
                    count.weakIncrement();
                });
        Pipeline<Integer> trunk = numbersOn(executor).end(Stage.parallel("trunk"), batch -> putAll(branch, batch));
        putAll(trunk, EVENTS);
        trunk.close();
        branch.close();
        executor.close();

        assertThat(handled).isEqualTo(EVENTS);
        assertThat(count.strongValue()).isEqualTo(EVENTS.size());
    }

    /** Each event goes round both pipelines three times. */
    @ParameterizedTest
    @CsvSource({"1, false", "2, false", "1, true"})
    void pipelinesThatFeedEachOtherLoseNothing(int workers, boolean blocking) throws Exception {
        KeyedExecutor executor = executor(workers);
        Stage narrow = Stage.serial("narrow").capacity(2);
        Stage stage = blocking ? narrow.blocking(1) : narrow;
        CountDownLatch arrived = new CountDownLatch(500);
        CompletableFuture<Pipeline<Integer>> back = new CompletableFuture<>();
        Pipeline<Integer> forth = numbersOn(executor).end(stage, batch -> putAll(back.get(), batch));
        back.complete(numbersOn(executor).end(stage, batch -> {
            for (int roundsLeft : batch) {
                if (roundsLeft == 0) {
                    arrived.countDown();
                } else {
                    forth.put(roundsLeft - 1);
                }
            }
        }));
        for (int event = 0; event < 500; event++) {
            forth.put(2);
        }
        arrived.await();
        forth.close();
        back.get().close();

        assertThat(failures).isEmpty();
    }

    @Test
    void aHandlerMayCloseAPipelineWhoseHandlerWaitsForRoomInItsOwn() throws Exception {
        KeyedExecutor executor = executor(1);
        Stage stage = Stage.serial("s").capacity(1).blocking(1);
        CompletableFuture<Pipeline<Integer>> source = new CompletableFuture<>();
        Pipeline<Integer> sink = numbersOn(executor).end(stage, batch -> {
            source.get().close();
            handled.addAll(batch);
            held.countDown();
        });
        source.complete(numbersOn(executor).end(stage, batch -> putAll(sink, range(0, 10))));
        source.get().put(0);
        held.await();
        sink.close();

        assertThat(handled).isEqualTo(range(0, 10));
    }

    @Test
    void handlersThatCloseEachOthersPipelinesAreRefused() throws Exception {
        KeyedExecutor executor = executor(2);
        CountDownLatch bothRun = new CountDownLatch(2);
        List<CompletableFuture<Pipeline<Integer>>> pair = List.of(new CompletableFuture<>(), new CompletableFuture<>());
        for (CompletableFuture<Pipeline<Integer>> one : pair) {
            one.complete(numbersOn(executor).end(Stage.serial("s").blocking(1), batch -> {
                bothRun.countDown();
                bothRun.await();
                pair.get(batch.get(0)).get().close();
            }));
        }
        pair.get(0).get().put(1);
        pair.get(1).get().put(0);
        pair.get(0).get().close();
        pair.get(1).get().close();

        assertThat(failures)
                .isNotEmpty()
                .allSatisfy(failure -> assertThat(failure.cause()).hasMessageContaining("cannot close"));
        failures.clear();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anInterruptedTaskIsRefusedByAFullPipelineAndCanStillCloseIt(boolean blocking) throws Exception {
        KeyedExecutor executor = executor(1);
        Stage stage = Stage.serial("s").capacity(1);
        Pipeline<Integer> pipeline = numbersOn(executor)
                .then(stage, forward())
                .end(blocking ? stage.blocking(1) : stage, this::holdThenRecord);
        release.countDown();
        CompletableFuture<Boolean> keptInterrupt = executor.call("key", () -> {
            pipeline.put(0);
            Thread.currentThread().interrupt();
            assertThatThrownBy(() -> pipeline.put(1)).isInstanceOf(InterruptedException.class);
            Thread.currentThread().interrupt();
            pipeline.close();
            return Thread.interrupted();
        });

        assertThat(keptInterrupt.get()).isTrue();
        assertThat(handled).containsExactly(0);
    }

    private void assertATaskGetsThrough(KeyedExecutor executor, Pipeline.Builder<Integer, Integer> via, Stage stage)
            throws Exception {
        Pipeline<Integer> last = numbersOn(executor).end(Stage.serial("last").capacity(2), handled::addAll);
        Pipeline<Integer> middle = via.end(stage.capacity(2), batch -> putAll(last, batch));
        executor.call("key", () -> {
                    putAll(middle, EVENTS);
                    middle.close();
                    last.close();
                    return true;
                })
                .get();

        assertThat(handled).isEqualTo(EVENTS);
    }
}
