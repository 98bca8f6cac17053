package io.mdt.runtime.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class WorkerThreadsTest {
    @Test
    void eachThreadRunsTheBodyWithItsOwnNumber() throws InterruptedException {
        String[] names = new String[2];
        WorkerThreads threads = new WorkerThreads(
                2,
                WorkerThreads.named("worker"),
                number -> names[number] = Thread.currentThread().getName());
        threads.start(() -> {});

        assertThat(threads.join(Long.MAX_VALUE)).isTrue();
        assertThat(names).containsExactly("worker-0", "worker-1");
        assertThat(threads.includesCaller()).isFalse();
    }

    @Test
    void threadsKeepTheJvmAliveThoughADaemonMadeThem() throws InterruptedException {
        CompletableFuture<Thread> made = new CompletableFuture<>();
        Thread daemon =
                new Thread(() -> made.complete(WorkerThreads.named("worker").newThread(() -> {})));
        daemon.setDaemon(true);
        daemon.start();
        daemon.join();

        assertThat(made.join().isDaemon()).isFalse();
    }
}
