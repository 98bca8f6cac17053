package io.mdt.runtime.stage;

import static com.google.common.util.concurrent.Uninterruptibles.awaitUninterruptibly;
import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.runtime.keyed.KeyedExecutor;
import io.mdt.runtime.keyed.KeyedExecutor.WhenFull;
import org.junit.jupiter.api.Test;

/** An executor that is full or shut down loses no event. */
class UnavailableExecutorTest extends PipelineFixture {
    @Test
    void aStageThatAFullExecutorRejectsRunsOnTheCaller() throws Exception {
        KeyedExecutor executor = executor(KeyedExecutor.builder().workers(1).capacity(1, WhenFull.REJECT));
        occupy(executor);
        executor.execute(() -> {});
        putAll(twoStagesOn(executor), range(0, 10));

        assertThat(handled).isEqualTo(range(0, 10));
    }

    @Test
    void afterShutdownTheStagesRunOnTheCaller() throws Exception {
        putAll(twoStagesOn(closedExecutor()), range(0, 10));

        assertThat(handled).isEqualTo(range(0, 10));
    }

    @Test
    void putDoesTheWorkThatShutdownNowHasDropped() throws Exception {
        KeyedExecutor executor = executor(1);
        occupy(executor);
        Pipeline<Integer> pipeline = twoStagesOn(executor);
        pipeline.put(0);

        assertThat(executor.shutdownNow()).hasSize(1);
        putAll(pipeline, range(1, 10));
        assertThat(handled).isEqualTo(range(0, 10));
    }

    @Test
    void closeDoesTheDroppedWorkEvenWhileAnotherTaskIgnoresTheShutdown() throws Exception {
        KeyedExecutor executor = executor(1);
        executor.execute(() -> {
            held.countDown();
            awaitUninterruptibly(release);
        });
        held.await();
        Pipeline<Integer> pipeline = twoStagesOn(executor);
        putAll(pipeline, range(0, 2));

        assertThat(executor.shutdownNow()).hasSize(1);
        pipeline.close();
        assertThat(handled).containsExactly(0, 1);
    }

    @Test
    void aHandlerOnTheCallersThreadNeitherSeesNorClearsItsInterrupt() {
        release.countDown();
        Pipeline<Integer> pipeline = numbersOn(closedExecutor()).end(Stage.serial("s"), this::holdThenRecord);
        Thread.currentThread().interrupt();
        pipeline.offer(0);

        assertThat(Thread.interrupted()).isTrue();
        assertThat(handled).containsExactly(0);
    }

    @Test
    void anInterruptThatEndsAHandlerOnTheCallersThreadIsKept() {
        Pipeline<Integer> pipeline = numbersOn(closedExecutor()).end(Stage.serial("s"), batch -> {
            Thread.currentThread().interrupt();
            holdThenRecord(batch);
        });
        pipeline.offer(0);

        assertThat(Thread.interrupted()).isTrue();
        assertThat(takeOnlyFailure().cause()).isInstanceOf(InterruptedException.class);
    }

    private KeyedExecutor closedExecutor() {
        KeyedExecutor executor = executor(1);
        executor.close();
        return executor;
    }

    private Pipeline<Integer> twoStagesOn(KeyedExecutor executor) {
        return closeLater(numbersOn(executor)
                .then(Stage.serial("first").capacity(2), forward())
                .end(Stage.serial("second").capacity(1), handled::addAll));
    }
}
