package io.mdt.runtime.stage;

import static com.google.common.util.concurrent.Uninterruptibles.awaitUninterruptibly;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.mdt.runtime.keyed.KeyedExecutor;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Closing with a time-out. */
class TimedCloseTest extends PipelineFixture {
    private static final Duration BRIEFLY = Duration.ofMillis(20);
    private static final Stage DISK = Stage.serial("disk").blocking(1);

    private final CompletableFuture<Thread> stageThread = new CompletableFuture<>();

    @Test
    void aPipelineThatDrainsInTimeLosesNothingAndEndsItsThreads() throws Exception {
        Pipeline<Integer> pipeline = heldOnDisk(executor(1));
        putAll(pipeline, range(0, 100));
        release.countDown();

        assertThat(pipeline.close(ChronoUnit.FOREVER.getDuration())).isTrue();
        assertThat(handled).isEqualTo(range(0, 100));
        assertThat(stageThread.get().isAlive()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aStuckStageIsInterruptedAndWhatWaitedIsReported(boolean closedByWorker) throws Exception {
        KeyedExecutor executor = executor(1);
        Pipeline<Integer> pipeline = heldOnDisk(executor);
        pipeline.put(0);
        held.await();
        putAll(pipeline, range(1, 4));

        assertThat(
                        closedByWorker
                                ? executor.call("key", () -> pipeline.close(BRIEFLY))
                                        .get()
                                : pipeline.close(BRIEFLY))
                .isFalse();
        stageThread.get().join();
        assertThat(takeFailed(InterruptedException.class)).containsExactly(0);
        assertThat(takeFailed(CancellationException.class)).containsExactly(1, 2, 3);
        assertThat(handled).isEmpty();
        assertThatIllegalStateException().isThrownBy(() -> pipeline.put(4));
    }

    @Test
    void itReturnsThoughAHandlerIgnoresTheInterruptAndReportsWhatThatEmitsLater() throws Exception {
        Pipeline<Integer> pipeline = numbersOn(executor(1))
                .<Integer>then(DISK, (batch, emit) -> {
                    held.countDown();
                    awaitUninterruptibly(release);
                    batch.forEach(emit);
                })
                .end(Stage.serial("last"), handled::addAll);
        pipeline.put(0);
        held.await();

        assertThat(pipeline.close(BRIEFLY)).isFalse();
        release.countDown();
        assertThat(pipeline.close(Duration.ofDays(1))).isTrue();
        assertThat(takeFailed(CancellationException.class)).containsExactly(0);
        assertThat(handled).isEmpty();
    }

    @Test
    void theExecutorsOwnWorkersAreNotInterrupted() throws Exception {
        Pipeline<Integer> pipeline = numbersOn(executor(1)).end(Stage.serial("s"), this::holdThenRecord);
        pipeline.put(0);
        held.await();

        assertThat(pipeline.close(Duration.ofSeconds(Long.MIN_VALUE))).isFalse();
        release.countDown();
        pipeline.close();
        assertThat(handled).containsExactly(0);
    }

    @Test
    void anInterruptNeitherShortensTheWaitNorIsLost() throws Exception {
        Pipeline<Integer> pipeline = heldOnDisk(executor(1));
        pipeline.put(0);
        held.await();
        long start = System.nanoTime();
        Thread.currentThread().interrupt();

        assertThat(pipeline.close(BRIEFLY)).isFalse();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(BRIEFLY.toNanos());
        pipeline.close();
        assertThat(takeFailed(InterruptedException.class)).containsExactly(0);
    }

    @Test
    void aNullTimeoutIsRefusedAndClosesNothing() {
        Pipeline<Integer> pipeline = closeLater(numbersOn(executor(1)).end(DISK, handled::addAll));

        assertThatNullPointerException().isThrownBy(() -> pipeline.close(null)).withMessage("timeout");
        assertThat(pipeline.offer(0)).isTrue();
    }

    @Test
    void anEmptyPipelineNeedsNoTime() {
        assertThat(heldOnDisk(executor(1)).close(Duration.ZERO)).isTrue();
    }

    private Pipeline<Integer> heldOnDisk(KeyedExecutor executor) {
        return closeLater(numbersOn(executor).end(DISK, batch -> {
            stageThread.complete(Thread.currentThread());
            holdThenRecord(batch);
        }));
    }

    private List<Object> takeFailed(Class<? extends Throwable> type) {
        List<Object> events = new ArrayList<>();
        failures.removeIf(failure -> type.isInstance(failure.cause()) && events.addAll(failure.events()));
        return events;
    }
}
