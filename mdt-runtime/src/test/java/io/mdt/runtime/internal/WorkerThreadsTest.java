package io.mdt.runtime.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class WorkerThreadsTest {
    @Test
    void eachThreadRunsTheBodyWithItsOwnNumber() throws InterruptedException {
        String[] names = new String[2];
        WorkerThreads crew = new WorkerThreads(
                2,
                WorkerThreads.named("crew"),
                number -> names[number] = Thread.currentThread().getName());
        crew.start(() -> {});

        assertThat(crew.join(Long.MAX_VALUE)).isTrue();
        assertThat(names).containsExactly("crew-0", "crew-1");
        assertThat(crew.includesCaller()).isFalse();
    }

    @Test
    void threadsKeepTheJvmAliveThoughADaemonMadeThem() throws InterruptedException {
        CompletableFuture<Thread> made = new CompletableFuture<>();
        Thread daemon =
                new Thread(() -> made.complete(WorkerThreads.named("crew").newThread(() -> {})));
        daemon.setDaemon(true);
        daemon.start();
        daemon.join();

        assertThat(made.join().isDaemon()).isFalse();
    }
}
