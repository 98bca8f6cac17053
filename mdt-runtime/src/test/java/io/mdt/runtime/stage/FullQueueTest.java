package io.mdt.runtime.stage;

import static com.google.common.util.concurrent.Uninterruptibles.awaitUninterruptibly;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.runtime.keyed.KeyedExecutor;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

/** Holding back and shedding. */
class FullQueueTest extends PipelineFixture {
    private final List<Object> shed = new ArrayList<>();

    @Test
    void aFullQueueHoldsBackTheStagesBeforeItAndLeavesTheWorkerFree() throws Exception {
        KeyedExecutor executor = executor(1);
        Pipeline<Integer> pipeline = closeLater(numbersOn(executor)
                .then(Stage.serial("first").capacity(2), forward())
                .end(Stage.serial("slow").capacity(2).maxBatch(1).blocking(1), this::holdThenRecord));
        // One is in the slow handler, and two are in each queue.
        putAll(pipeline, range(0, 5));

        assertThat(executor.call("key", () -> "free").get()).isEqualTo("free");
        assertThat(pipeline.offer(5)).isFalse();
        release.countDown();
        pipeline.close();
        assertThat(handled).isEqualTo(range(0, 5));
    }

    @Test
    void putWaitsForRoom() throws Exception {
        Pipeline<Integer> pipeline = fullPipeline(Stage.serial("s"));
        FutureTask<Void> put = putting(pipeline, 2);
        startAndLetWait(put);
        release.countDown();
        put.get();
        pipeline.close();

        assertThat(handled).containsExactly(0, 1, 2);
    }

    @Test
    void anInterruptedPutQueuesNothing() throws Exception {
        Pipeline<Integer> pipeline = fullPipeline(Stage.serial("s"));
        FutureTask<Void> put = putting(pipeline, 2);
        startAndLetWait(put).interrupt();

        assertThatThrownBy(put::get).hasCauseInstanceOf(InterruptedException.class);
        release.countDown();
        pipeline.close();
        assertThat(handled).containsExactly(0, 1);
    }

    @Test
    void closingRefusesAPutThatWaits() throws Exception {
        Pipeline<Integer> pipeline = fullPipeline(Stage.serial("s"));
        FutureTask<Void> put = putting(pipeline, 2);
        startAndLetWait(put);
        Thread closer = startAndLetWait(pipeline::close);

        assertThatThrownBy(put::get).hasCauseInstanceOf(IllegalStateException.class);
        release.countDown();
        closer.join();
        assertThat(handled).containsExactly(0, 1);
    }

    @Test
    void aFirstStageThatShedsMakesNobodyWait() throws Exception {
        Pipeline<Integer> pipeline = fullPipeline(Stage.serial("s").shedding(shed::add));
        pipeline.put(2);

        assertThat(pipeline.offer(3)).isFalse();
        release.countDown();
        pipeline.close();
        assertThat(shed).containsExactly(2, 3);
        assertThat(handled).containsExactly(0, 1);
    }

    @Test
    void aLaterStageShedsWhatDoesNotFit() throws Exception {
        burstOfFiveInto(Stage.serial("s").capacity(2).shedding(shed::add), handled::addAll);

        assertThat(handled).containsExactly(0, 1);
        assertThat(shed).containsExactly(2, 3, 4);
    }

    @Test
    void aStageWorksWhileWhatItShedIsBeingReported() throws Exception {
        CountDownLatch worked = new CountDownLatch(1);
        List<Boolean> sawWork = new ArrayList<>();
        Stage stage = Stage.serial("s")
                .capacity(4)
                .blocking(1)
                .shedding(event -> sawWork.add(awaitUninterruptibly(worked, 30, SECONDS)));
        burstOfFiveInto(stage, batch -> worked.countDown());

        assertThat(sawWork).containsExactly(true);
    }

    @Test
    void aSheddingCallbackThatThrowsIsReported() throws Exception {
        RuntimeException cause = new IllegalArgumentException();
        Stage stage = Stage.serial("s").capacity(4).shedding(event -> {
            throw cause;
        });
        burstOfFiveInto(stage, handled::addAll);

        assertThat(takeOnlyFailure()).isEqualTo(new Failure(List.of(4), cause));
        assertThat(handled).isEqualTo(range(0, 4));
    }

    /** Event 0 is in the held handler, and event 1 fills the queue. */
    private Pipeline<Integer> fullPipeline(Stage stage) throws InterruptedException {
        Pipeline<Integer> pipeline = closeLater(numbersOn(executor(1)).end(stage.capacity(1), this::holdThenRecord));
        pipeline.put(0);
        held.await();
        pipeline.put(1);
        return pipeline;
    }

    private void burstOfFiveInto(Stage stage, Stage.Sink<Integer> sink) throws InterruptedException {
        try (Pipeline<Integer> pipeline = numbersOn(executor(1))
                .<Integer>then(
                        Stage.serial("burst"), (batch, emit) -> range(0, 5).forEach(emit))
                .end(stage, sink)) {
            pipeline.put(0);
        }
    }
}
