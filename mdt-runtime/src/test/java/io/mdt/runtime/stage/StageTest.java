package io.mdt.runtime.stage;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.mdt.runtime.keyed.Balancing;
import io.mdt.runtime.keyed.KeyedExecutor;
import io.mdt.types.counter.PCounter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Where a stage runs, and in what batches. */
class StageTest extends PipelineFixture {
    @Test
    void stagesChangeTheTypeAndTheNumberOfEvents() throws Exception {
        Pipeline<String> pipeline = this.<String>on(executor(2))
                .<Integer>then(Stage.serial("digits"), (batch, emit) -> {
                    for (String text : batch) {
                        text.chars().forEach(digit -> emit.accept(digit - '0'));
                    }
                })
                .end(Stage.serial("record"), handled::addAll);
        pipeline.put("123");
        pipeline.put("");
        pipeline.put("4");
        pipeline.close();

        assertThat(handled).containsExactly(1, 2, 3, 4);
    }

    @Test
    void aBatchIsOneEventUnderLightLoadAndGrowsToItsLimit() throws Exception {
        List<Integer> sizes = new ArrayList<>();
        Pipeline<Integer> pipeline = numbersOn(executor(1))
                .end(Stage.serial("s").maxBatch(8), batch -> {
                    sizes.add(batch.size());
                    holdThenRecord(batch);
                });
        pipeline.put(0);
        held.await();
        putAll(pipeline, range(1, 20));
        release.countDown();
        pipeline.close();

        assertThat(sizes).containsExactly(1, 8, 8, 3);
    }

    @Test
    void aParallelStageRunsOnEveryWorkerAtOnce() throws Exception {
        CyclicBarrier allWorkers = new CyclicBarrier(3);
        Pipeline<Integer> pipeline = numbersOn(executor(3)).end(Stage.parallel("p"), batch -> {
            allWorkers.await(30, SECONDS);
            handled.addAll(batch);
        });
        putAll(pipeline, range(0, 3));
        pipeline.close();

        assertThat(handled).containsExactlyInAnyOrder(0, 1, 2);
    }

    @Test
    void oneBatchOfAParallelStageLeavesRoomForTheOthers() throws Exception {
        CyclicBarrier bothThreads = new CyclicBarrier(2);
        Pipeline<Integer> pipeline = numbersOn(executor(1))
                .<Integer>then(
                        Stage.serial("burst"), (batch, emit) -> range(0, 8).forEach(emit))
                .<Integer>then(Stage.parallel("p").blocking(2), (batch, emit) -> {
                    bothThreads.await(30, SECONDS);
                    batch.forEach(emit);
                })
                .end(Stage.serial("narrow").capacity(2), handled::addAll);
        pipeline.put(0);
        pipeline.close();

        assertThat(handled).containsExactlyInAnyOrderElementsOf(range(0, 8));
    }

    @Test
    void theLastFreeThreadOfAParallelStageTakesOnlyItsShare() throws Exception {
        CompletableFuture<List<Integer>> secondBatch = new CompletableFuture<>();
        Pipeline<Integer> pipeline = closeLater(numbersOn(executor(1))
                .<Integer>then(
                        Stage.serial("burst"),
                        (batch, emit) -> range(0, batch.get(0)).forEach(emit))
                .end(Stage.parallel("p").blocking(2), batch -> {
                    if (held.getCount() == 0) {
                        secondBatch.complete(batch);
                    }
                    holdThenRecord(batch);
                }));
        pipeline.put(1);
        held.await();
        pipeline.put(8);

        assertThat(secondBatch.get()).containsExactly(0, 1, 2, 3);
    }

    @Test
    void aBlockingStageHasThreadsOfItsOwnThatEndWithThePipeline() throws Exception {
        KeyedExecutor executor = executor(1);
        CompletableFuture<Thread> thread = new CompletableFuture<>();
        Pipeline<Integer> pipeline =
                closeLater(numbersOn(executor).end(Stage.serial("disk").blocking(4), batch -> {
                    thread.complete(Thread.currentThread());
                    holdThenRecord(batch);
                }));
        pipeline.put(0);

        assertThat(thread.get().getName()).isEqualTo("mdt-stage-disk-0");
        assertThat(executor.call("key", () -> "free").get()).isEqualTo("free");
        release.countDown();
        pipeline.close();
        assertThat(thread.get().isAlive()).isFalse();
        assertThat(executor.isShutdown()).isFalse();
    }

    @ParameterizedTest
    @EnumSource
    void aSerialStageSeesItsEarlierWeakUpdatesAndLeavesNonePending(Balancing balancing) throws Exception {
        PCounter count = PCounter.create();
        KeyedExecutor executor =
                executor(KeyedExecutor.builder().workers(3).balancing(balancing).merging(count));
        Pipeline<Integer> pipeline = numbersOn(executor)
                .then(Stage.parallel("stir").maxBatch(1), forward())
                .end(Stage.serial("count").maxBatch(1), batch -> {
                    handled.add((int) count.weakValue());
                    count.weakIncrement();
                });
        putAll(pipeline, range(0, 500));
        pipeline.close();
        executor.close();

        assertThat(handled).isEqualTo(range(0, 500));
        assertThat(count.strongValue()).isEqualTo(500);
    }

    @Test
    void badArgumentsAreRefusedByName() {
        Stage stage = Stage.serial("s");
        Pipeline<Integer> pipeline = closeLater(numbersOn(executor(1)).end(stage, handled::addAll));

        assertThatIllegalArgumentException().isThrownBy(() -> stage.capacity(0)).withMessageContaining("capacity");
        assertThatIllegalArgumentException().isThrownBy(() -> stage.maxBatch(0)).withMessageContaining("maxBatch");
        assertThatIllegalArgumentException().isThrownBy(() -> stage.blocking(0)).withMessageContaining("threads");
        assertThatNullPointerException().isThrownBy(() -> stage.shedding(null)).withMessage("onShed");
        assertThatNullPointerException().isThrownBy(() -> Stage.parallel(null)).withMessage("name");
        assertThatNullPointerException().isThrownBy(() -> pipeline.offer(null)).withMessage("event");
    }
}
