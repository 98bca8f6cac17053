package io.mdt.runtime.stage;

import static org.assertj.core.api.Assertions.assertThat;

import io.mdt.runtime.internal.Waits;
import io.mdt.runtime.keyed.KeyedExecutor;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

/** What it costs to wait for a pipeline. */
class WaitingTest extends PipelineFixture {
    private final Stage narrow = Stage.serial("s").capacity(1);

    @Test
    void putAndCloseLetAForkJoinPoolAddAWorker() throws Exception {
        Pipeline<Integer> full = closeLater(numbersOn(executor(1)).end(narrow, this::holdThenRecord));
        Pipeline<Integer> busy = closeLater(numbersOn(executor(1)).end(narrow, this::holdThenRecord));
        putAll(full, range(0, 2));
        busy.put(3);
        Waits.runOnPoolOfOne(
                List.of(Executors.callable(putting(full, 2)), Executors.callable(() -> busy.close())),
                release::countDown);
        full.close();

        assertThat(handled).containsExactlyInAnyOrder(0, 1, 2, 3);
    }

    @Test
    void putAndCloseSleepUntilSomethingChanges() throws Exception {
        Pipeline<Integer> pipeline = closeLater(numbersOn(executor(1)).end(narrow, this::holdThenRecord));
        putAll(pipeline, range(0, 2));

        Waits.awaitUnbrokenSleep(startAndLetWait(putting(pipeline, 2)));
        Waits.awaitUnbrokenSleep(startAndLetWait(pipeline::close));
        assertThat(handled).isEmpty();
    }

    @Test
    void roomForOneEventWakesOneProducer() throws Exception {
        Semaphore batches = new Semaphore(0);
        Pipeline<Integer> pipeline = numbersOn(executor(1)).end(narrow, batch -> batches.acquire());
        putAll(pipeline, range(0, 2));
        List<FutureTask<Void>> puts =
                range(0, 10).stream().map(event -> putting(pipeline, event)).toList();
        List<Thread> producers =
                puts.stream().map(PipelineFixture::startAndLetWait).toList();
        Thread last = producers.get(9);
        long waitsBefore = Waits.countWaits(last);
        for (int index = 0; index < 9; index++) {
            batches.release();
            puts.get(index).get();
        }

        // One more is allowed, since parking may end for no reason.
        assertThat(Waits.countWaits(last) - waitsBefore).isLessThanOrEqualTo(1);
        batches.release(3);
        puts.get(9).get();
        pipeline.close();
    }

    @Test
    void aPutThatSleepsDoesTheWorkThatShutdownNowDrops() throws Exception {
        KeyedExecutor executor = executor(1);
        occupy(executor);
        Pipeline<Integer> pipeline = closeLater(numbersOn(executor).end(narrow, handled::addAll));
        pipeline.put(0);
        FutureTask<Void> put = putting(pipeline, 1);
        startAndLetWait(put);
        executor.shutdownNow();
        put.get();

        assertThat(handled).containsExactly(0, 1);
    }
}
