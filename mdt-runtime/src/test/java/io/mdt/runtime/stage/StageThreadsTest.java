package io.mdt.runtime.stage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.mdt.runtime.keyed.KeyedExecutor;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** Where the threads of blocking stages come from. */
class StageThreadsTest extends PipelineFixture {
    private final List<Thread> made = new CopyOnWriteArrayList<>();

    @Test
    void aBlockingStagesThreadsComeFromTheExecutorsFactory() throws Exception {
        CompletableFuture<Thread> thread = new CompletableFuture<>();
        Pipeline<Integer> pipeline = closeLater(numbersOn(executorWithDaemons(4))
                .end(Stage.parallel("disk").blocking(3), batch -> thread.complete(Thread.currentThread())));
        pipeline.put(0);

        assertThat(made).hasSize(4).contains(thread.get());
        assertThat(thread.get().getName()).isEqualTo("mine");
    }

    @Test
    void aPipelineThatGetsTooFewThreadsEndsThoseThatItGot() throws Exception {
        Pipeline.Builder<Integer, Integer> builder =
                numbersOn(executorWithDaemons(2)).then(Stage.serial("first").blocking(1), forward());

        assertThatNullPointerException()
                .isThrownBy(() -> builder.end(Stage.serial("second").blocking(1), handled::addAll))
                .withMessageContaining("threadFactory");
        made.get(1).join();
    }

    private KeyedExecutor executorWithDaemons(int mostThreads) {
        return executor(KeyedExecutor.builder().workers(1).threadFactory(body -> {
            if (made.size() == mostThreads) {
                return null;
            }
            Thread thread = new Thread(body, "mine");
            thread.setDaemon(true);
            made.add(thread);
            return thread;
        }));
    }
}
