package io.mdt.runtime.stage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mdt.runtime.keyed.KeyedExecutor;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ClosingTest extends PipelineFixture {
    @Test
    void closingDrainsEveryStageInOrderAndKeepsAnInterrupt() throws Exception {
        Pipeline<Integer> pipeline = closeLater(numbersOn(executor(2))
                .then(Stage.serial("first"), forward())
                .then(Stage.serial("second").capacity(3), forward())
                .end(Stage.serial("third").capacity(2).blocking(1), this::holdThenRecord));
        putAll(pipeline, range(0, 100));
        FutureTask<Boolean> close = new FutureTask<>(() -> {
            Thread.currentThread().interrupt();
            pipeline.close();
            assertThat(handled).isEqualTo(range(0, 100));
            return Thread.interrupted();
        });
        startAndLetWait(close);
        release.countDown();

        assertThat(close.get()).isTrue();
    }

    @Test
    void aClosedPipelineRefusesEvents() {
        Pipeline<Integer> pipeline = numbersOn(executor(1)).end(Stage.serial("s"), handled::addAll);
        pipeline.close();

        assertThatIllegalStateException().isThrownBy(() -> pipeline.offer(0));
        assertThatIllegalStateException().isThrownBy(() -> pipeline.put(0));
    }

    @Test
    void aSecondCloseWaitsLikeTheFirst() throws Exception {
        Pipeline<Integer> pipeline = closeLater(numbersOn(executor(1)).end(Stage.serial("s"), this::holdThenRecord));
        pipeline.put(0);
        Thread first = startAndLetWait(pipeline::close);
        Thread second = startAndLetWait(pipeline::close);
        release.countDown();
        second.join();

        assertThat(handled).containsExactly(0);
        first.join();
    }

    @Test
    void aPutThatRacesWithCloseIsHandledOrRefused() throws Exception {
        KeyedExecutor executor = executor(2);
        for (int round = 0; round < 100; round++) {
            handled.clear();
            Pipeline<Integer> pipeline = numbersOn(executor)
                    .then(Stage.serial("first").capacity(2), forward())
                    .end(Stage.serial("second").capacity(1), handled::addAll);
            AtomicInteger accepted = new AtomicInteger();
            CountDownLatch started = new CountDownLatch(1);
            FutureTask<Void> producer = new FutureTask<>(() -> {
                while (true) {
                    pipeline.put(accepted.get());
                    accepted.incrementAndGet();
                    started.countDown();
                }
            });
            new Thread(producer).start();
            started.await();
            pipeline.close();
            List<Integer> handledAtClose = List.copyOf(handled);

            assertThatThrownBy(producer::get).hasCauseInstanceOf(IllegalStateException.class);
            assertThat(handledAtClose).isEqualTo(range(0, accepted.get()));
        }
    }
}
