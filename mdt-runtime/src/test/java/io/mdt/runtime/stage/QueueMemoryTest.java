package io.mdt.runtime.stage;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.runtime.internal.Heap;
import java.util.Collections;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class QueueMemoryTest extends PipelineFixture {
    private static final int BURST = 2_000_000;

    @Test
    void anEmptyQueueGivesBackTheMemoryOfABurst() throws Exception {
        CountDownLatch drained = new CountDownLatch(1);
        Pipeline<Integer> pipeline = closeLater(numbersOn(executor(1))
                .<Integer>then(Stage.serial("burst"), (batch, emit) -> {
                    Collections.nCopies(BURST, 0).forEach(emit);
                    emit.accept(1);
                })
                .end(Stage.serial("last"), batch -> {
                    if (batch.contains(1)) {
                        drained.countDown();
                    }
                }));
        long before = Heap.liveBytes();
        pipeline.put(0);
        drained.await();

        // The queue's array took at least four bytes for each event.
        assertThat(Heap.liveBytes() - before).isLessThan(2L * BURST);
    }
}
